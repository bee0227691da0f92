package properties

import (
	"github.com/cocheck/cocheck/internal/stepwise"
	"github.com/cocheck/cocheck/model"
)

// The lemmas of Algorithm 1 are stated a second time here, as folds: see folds.go.

// A runFold is a lemma about one [run], as a fold over its counters.
type runFold struct {
	// of returns a counter's traits, given the largest ID of the run.
	of func(c counter, largest int) stepwise.Traits
	// accepts sees the traits that some counter has, and inFlight if readsInbox is set.
	accepts    func(some stepwise.Traits) bool
	readsInbox bool
}

// The traits of counters. [runFold.of] gives the first four, and [runFold.inDirection] adds the rest.
const (
	isWrong stepwise.Traits = 1 << iota
	isBelowID
	isUnsettled
	// isLargestBelowID is isBelowID at a counter with the largest ID.
	isLargestBelowID

	// inFlight says that a pulse of the run is on its way to the node.
	inFlight
	// hasHigherID says that the counter has the higher of the two virtual IDs of the largest ID.
	hasHigherID
	// arrivesOnPortCW says on which port the pulses of the run come to the node.
	arrivesOnPortCW
	isNoRing

	// higherShift moves the first four traits to unused bits, where they hold for the higher virtual ID.
	higherShift = 8
)

// noCounter is the fold of a lemma that no counter is wrong.
func noCounter(wrong func(c counter, largest int) bool) runFold {
	return runFold{
		of:      func(c counter, largest int) stepwise.Traits { return isWrong.If(wrong(c, largest)) },
		accepts: func(some stepwise.Traits) bool { return !some.Has(isWrong) },
	}
}

var (
	sentVersusReceivedFold = noCounter(func(c counter, _ int) bool { return sentMismatch(c) })
	receivedBoundFold      = noCounter(func(c counter, largest int) bool { return c.received > largest })
	settledFold            = noCounter(func(c counter, largest int) bool { return !c.settledAt(largest) })

	maxIDLastFold = runFold{
		of: func(c counter, largest int) stepwise.Traits {
			return isBelowID.If(belowID(c)) | isLargestBelowID.If(belowID(c) && c.id >= largest)
		},
		accepts: func(some stepwise.Traits) bool { return some.Has(isLargestBelowID) || !some.Has(isBelowID) },
	}
	quiescenceFormsFold = runFold{
		readsInbox: true,
		of: func(c counter, largest int) stepwise.Traits {
			return isBelowID.If(belowID(c)) | isUnsettled.If(!c.settledAt(largest))
		},
		accepts: func(some stepwise.Traits) bool {
			if some.Has(isBelowID) {
				return some.Has(inFlight)
			}
			return !some.Has(inFlight | isUnsettled)
		},
	}
)

// inRuns returns the stepwise form of a lemma that the function [inRuns] judges.
func (r runFold) inRuns(virtualID virtualIDs) stepwise.Start {
	if virtualID == nil {
		return stepwise.Folds(r.inDirection(true, nil))
	}
	return stepwise.Folds(r.inDirection(true, virtualID), r.inDirection(false, virtualID))
}

// inDirection returns the fold for one run.
//
// A node with the network's largest ID has two virtual IDs, and its flip decides which it uses in this
// direction. So the largest ID of the run is known only once all nodes have been read. Until then
// the fold keeps the traits for both values, and in the end it picks those for the right one.
func (r runFold) inDirection(clockwise bool, virtualID virtualIDs) stepwise.Fold {
	fold := stepwise.Fold{Undecided: isNoRing}
	fold.Of = func(net *model.Network, node *stepwise.Node) stepwise.Traits {
		if !net.IsRing() {
			return isNoRing
		}
		c, arrivalPort := counterOf(&node.Node, node.Flipped, clockwise, virtualID)
		traits := arrivesOnPortCW.If(r.readsInbox && arrivalPort == model.PortCW)
		if virtualID == nil {
			return traits | r.of(c, net.MaxID())
		}
		lower, higher := virtualID(net.MaxID(), 0), virtualID(net.MaxID(), 1)
		return traits | r.of(c, lower) | r.of(c, higher)<<higherShift | hasHigherID.If(c.id == higher)
	}
	fold.Accepts = func(some, _ stepwise.Traits) bool {
		if some.Has(hasHigherID) {
			return r.accepts(some>>higherShift | some&inFlight)
		}
		return r.accepts(some)
	}
	if r.readsInbox {
		fold.Inbox = func(own stepwise.Traits, port, count int) stepwise.Traits {
			arrivalPort := model.PortCCW
			if own.Has(arrivesOnPortCW) {
				arrivalPort = model.PortCW
			}
			return own | inFlight.If(port == arrivalPort && count > 0)
		}
	}
	return fold
}
