package properties

import (
	"github.com/cocheck/cocheck/internal/stepwise"
	"github.com/cocheck/cocheck/model"
)

// The further lemmas of Algorithm 2 are stated a second time here, as folds: see folds.go.

// The traits of a node that these lemmas depend on.
const (
	// isAtFault says that the node is as the lemma forbids, should the lemma's condition be met.
	isAtFault stepwise.Traits = 1 << iota
	// awaitsCW and awaitsCCW say that a pulse of that direction is on its way to the node.
	awaitsCW
	awaitsCCW
	// A node is at its trigger when both its counts equal its ID. It then sends the last pulse.
	// It has the first of these traits if it has not yet done so, and else the second.
	triggers
	triggersAndHasSent
	// showsAwaitsCCW is awaitsCCW in the form that the fold shares with the next node clockwise.
	showsAwaitsCCW
	// lastPulseIsUnderWay says that a node at its trigger has sent the last pulse, which is not yet delivered.
	lastPulseIsUnderWay
	// isUnusual leaves the answer to the ordinary predicate.
	isUnusual
)

// traitsInBothRuns returns the traits of a node from its counters in both directions, given the largest ID.
type traitsInBothRuns func(node *stepwise.Node, cw, ccw counter, largest int) stepwise.Traits

// bothRuns completes a fold with the traits that a node has apart from its inbox.
func bothRuns(fold stepwise.Fold, traitsOf traitsInBothRuns) stepwise.Start {
	fold.Undecided = isUnusual
	fold.Of = func(net *model.Network, node *stepwise.Node) stepwise.Traits {
		if !net.IsRing() {
			return isUnusual
		}
		cw, _ := counterOf(&node.Node, false, true, nil)
		ccw, _ := counterOf(&node.Node, false, false, nil)
		return traitsOf(node, cw, ccw, net.MaxID())
	}
	return stepwise.Folds(fold)
}

// whileInFlight is the form of a lemma that no node is at fault while a clockwise pulse is in flight.
func whileInFlight(atFault func(node *stepwise.Node, cw, ccw counter) bool) stepwise.Start {
	fold := stepwise.Fold{
		Inbox: func(own stepwise.Traits, port, count int) stepwise.Traits {
			return own | awaitsCW.If(port == model.PortCCW && count > 0)
		},
		Accepts: func(some, _ stepwise.Traits) bool { return !some.Has(isAtFault) || !some.Has(awaitsCW) },
	}
	return bothRuns(fold, func(node *stepwise.Node, cw, ccw counter, _ int) stepwise.Traits {
		return isAtFault.If(atFault(node, cw, ccw))
	})
}

func counterclockwiseLagsFold() stepwise.Start {
	return whileInFlight(func(_ *stepwise.Node, cw, ccw counter) bool { return caughtUp(cw, ccw) })
}

func noEarlyTerminationFold() stepwise.Start {
	return whileInFlight(func(node *stepwise.Node, _, _ counter) bool { return node.Terminated })
}

func bothSettledFold() stepwise.Start {
	fold := stepwise.Fold{Accepts: func(some, _ stepwise.Traits) bool { return !some.Has(isAtFault) }}
	return bothRuns(fold, func(_ *stepwise.Node, cw, ccw counter, largest int) stepwise.Traits {
		return isAtFault.If(!cw.settledAt(largest) || !ccw.settledAt(largest+1))
	})
}

func terminationTriggerFold() stepwise.Start {
	fold := stepwise.Fold{
		Counted: awaitsCCW,
		Shared:  triggersAndHasSent | showsAwaitsCCW,
		Inbox: func(own stepwise.Traits, port, count int) stepwise.Traits {
			// A clockwise pulse arrives on the counterclockwise port.
			if port == model.PortCCW {
				return own | isAtFault.If(count > 0)
			}
			return own | (awaitsCCW | showsAwaitsCCW).If(count > 0) | isAtFault.If(count > 1)
		},
		Neighbours: func(behind, ahead stepwise.Traits) stepwise.Traits {
			return lastPulseIsUnderWay.If(ahead.Has(triggersAndHasSent) && behind.Has(showsAwaitsCCW))
		},
		Accepts: func(some, several stepwise.Traits) bool {
			triggersTooEarly := some.Has(triggers) && some.Has(isAtFault|awaitsCCW)
			lastPulseIsNotAlone := some.Has(lastPulseIsUnderWay) && (some.Has(isAtFault) || several.Has(awaitsCCW))
			return !triggersTooEarly && !lastPulseIsNotAlone
		},
	}
	return bothRuns(fold, triggerTraits)
}

// triggerTraits has none for a trigger at an ID that is not the largest.
// That node's counts are not the largest ID either, so it is at fault anyway.
func triggerTraits(node *stepwise.Node, cw, ccw counter, largest int) stepwise.Traits {
	atTrigger := cw.received == node.ID && ccw.received == node.ID
	lastPulses := ccw.sent - node.ID
	return isUnusual.If(node.Flipped || atTrigger && lastPulses > 1) |
		triggers.If(atTrigger && lastPulses <= 0) |
		triggersAndHasSent.If(atTrigger && lastPulses == 1) |
		isAtFault.If(cw.received != largest || ccw.received != largest || node.Terminated)
}
