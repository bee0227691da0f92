package properties

import "github.com/cocheck/cocheck/model"

// TerminatingLemmas returns those of Algorithm 2: the invariants of Algorithm 1
// for its clockwise pulses, and what makes its termination safe.
func TerminatingLemmas() []model.Property {
	return append(runInvariants(nil),
		invariant("ccw-lags",
			"while a clockwise pulse is in flight, every node that has received any has received more clockwise ones",
			inRuns(nil, counterclockwiseLags, counterclockwiseLagsFold())),
		invariant("no-early-termination",
			"no node terminates while a clockwise pulse is in flight",
			inRuns(nil, noEarlyTermination, noEarlyTerminationFold())),
		invariant("termination-trigger",
			"when both counts of a node first equal its ID, that is IDmax, so are all counts, "+
				"no other pulse is in flight and no node has terminated",
			inRuns(nil, terminationTrigger, terminationTriggerFold())),
		finalCounts("every node has sent and received IDmax clockwise and IDmax+1 counterclockwise pulses",
			inRuns(nil, bothSettled, bothSettledFold())),
	)
}

func bothSettled(cw run) (*model.Violation, error) {
	if violation, err := cw.settledAt(cw.maxID()); violation != nil {
		return violation, err
	}
	return cw.opposite().settledAt(cw.maxID() + 1)
}

func (r run) opposite() run { return run{r.Configuration, !r.clockwise, r.virtualID} }

func counterclockwiseLags(cw run) (*model.Violation, error) {
	if cw.inFlight() == 0 {
		return nil, nil
	}
	var ahead []int
	for v := range cw.Nodes {
		if caughtUp(cw.at(v), cw.opposite().at(v)) {
			ahead = append(ahead, v)
		}
	}
	return blame(ahead, "a clockwise pulse is in flight, but the counterclockwise count has caught up at %s")
}

func caughtUp(cw, ccw counter) bool { return ccw.received > 0 && ccw.received >= cw.received }

func noEarlyTermination(cw run) (*model.Violation, error) {
	if cw.inFlight() == 0 {
		return nil, nil
	}
	return blame(nodesWhere(cw.Configuration, func(node *model.Node) bool { return node.Terminated }),
		"a clockwise pulse is in flight, but %s terminated")
}

// terminationTrigger sees the trigger just after its step, which may already
// have sent the last pulse. Once that pulse is delivered, the moment has passed.
func terminationTrigger(cw run) (*model.Violation, error) {
	ccw := cw.opposite()
	largest := cw.maxID()
	atLargest := func(c counter) bool { return c.received == largest }
	for v, node := range cw.Nodes {
		atTrigger := cw.at(v).received == node.ID && ccw.at(v).received == node.ID
		lastPulses := max(ccw.at(v).sent-node.ID, 0)
		behind := cw.Network.Peer(v, model.PortCCW).Node
		delivered := lastPulses > 0 && ccw.at(behind).pending == 0
		if !atTrigger || delivered {
			continue
		}
		var wrong string
		switch {
		case cw.inFlight() > 0:
			wrong = "a clockwise pulse is in flight"
		case node.ID != largest:
			wrong = "that ID is not the largest"
		case ccw.inFlight() > lastPulses:
			wrong = "an earlier counterclockwise pulse is in flight"
		case !cw.all(atLargest) || !ccw.all(atLargest):
			wrong = "some count is not IDmax"
		case len(nodesWhere(cw.Configuration, isRunning)) < len(cw.Nodes):
			wrong = "a node has terminated"
		default:
			continue
		}
		return blame([]int{v}, "both counts of %s equal its ID, but "+wrong)
	}
	return nil, nil
}
