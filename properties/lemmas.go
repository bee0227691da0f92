package properties

import "github.com/cocheck/cocheck/model"

// StabilizingLemmas returns the invariants of the proof of Algorithm 1. They
// hold with repeated IDs too. Like all lemmas here, they count the pulses that
// really were sent and received, so they apply to any variant of the algorithm.
func StabilizingLemmas() []model.Property {
	return runLemmas(nil, "every node has sent and received IDmax pulses")
}

// OrientingLemmas returns those of Algorithm 3 with the virtual IDs ID and
// ID+1: the invariants of Algorithm 1 in each direction.
func OrientingLemmas() []model.Property {
	return twoWayLemmas(func(id, port int) int { return id + port })
}

// OrientingDoubledLemmas returns the same for the virtual IDs 2·ID−1 and 2·ID.
func OrientingDoubledLemmas() []model.Property {
	return twoWayLemmas(func(id, port int) int { return 2*id - 1 + port })
}

func twoWayLemmas(virtualID virtualIDs) []model.Property {
	const inTheEnd = "every node has sent and received as many pulses in each direction as its largest virtual ID"
	return runLemmas(virtualID, inTheEnd)
}

// runLemmas returns the invariants of Algorithm 1 and its final counts, which inTheEnd puts into words.
func runLemmas(virtualID virtualIDs, inTheEnd string) []model.Property {
	settled := inRuns(virtualID, settledAtMaxID, settledFold.inRuns(virtualID))
	return append(runInvariants(virtualID), finalCounts(inTheEnd, settled))
}

func runInvariants(virtualID virtualIDs) []model.Property {
	return []model.Property{
		invariant("sent-vs-received",
			"a node has sent one more pulse than it received until that count reaches its ID, and as many after",
			inRuns(virtualID, sentVersusReceived, sentVersusReceivedFold.inRuns(virtualID))),
		invariant("max-id-last",
			"a node with the largest ID is the last whose count reaches its ID",
			inRuns(virtualID, maxIDLast, maxIDLastFold.inRuns(virtualID))),
		invariant("quiescence-forms",
			"no pulse is in flight exactly when all counts have reached their IDs, and exactly when all are IDmax",
			inRuns(virtualID, quiescenceForms, quiescenceFormsFold.inRuns(virtualID))),
		invariant("received-bound",
			"no node receives more than IDmax pulses in one direction",
			inRuns(virtualID, receivedBound, receivedBoundFold.inRuns(virtualID))),
	}
}

func invariant(name, summary string, always model.Predicate) model.Property {
	return model.Property{Name: name, Summary: summary, Always: always, ReadsTotals: true, Symmetry: model.Reflections}
}

func finalCounts(summary string, finally model.Predicate) model.Property {
	return model.Property{
		Name: "final-counts", Summary: "every execution ends, and then " + summary,
		Ends: true, Finally: finally, ReadsTotals: true, Symmetry: model.Reflections,
	}
}

func sentVersusReceived(r run) (*model.Violation, error) {
	return blame(r.where(sentMismatch), "at %s the pulses sent do not match those received")
}

func sentMismatch(c counter) bool {
	if reachedID(c) {
		return c.sent != c.received
	}
	return c.sent != c.received+1
}

func maxIDLast(r run) (*model.Violation, error) {
	largest := r.maxID()
	if !r.all(func(c counter) bool { return c.id < largest || reachedID(c) }) {
		return nil, nil
	}
	return blame(r.where(belowID), "the largest ID has been reached, but not the ID of %s")
}

func quiescenceForms(r run) (*model.Violation, error) {
	largest := r.maxID()
	quiet := r.inFlight() == 0
	reached := r.all(reachedID)
	settled := r.all(func(c counter) bool { return c.settledAt(largest) })
	switch {
	case quiet && !reached:
		return blame(r.where(belowID), "no pulse is in flight, but the count of %s is below its ID")
	case reached && !quiet:
		awaiting := r.where(func(c counter) bool { return c.pending > 0 })
		return blame(awaiting, "all counts have reached their IDs, but a pulse is on its way to %s")
	case reached && !settled:
		return r.settledAt(largest)
	}
	return nil, nil
}

func receivedBound(r run) (*model.Violation, error) {
	largest := r.maxID()
	return blame(r.where(func(c counter) bool { return c.received > largest }), "%s received more than IDmax pulses")
}

func settledAtMaxID(r run) (*model.Violation, error) { return r.settledAt(r.maxID()) }

func (r run) settledAt(count int) (*model.Violation, error) {
	unsettled := r.where(func(c counter) bool { return !c.settledAt(count) })
	return blame(unsettled, "the pulses have stopped, but %s did not send and receive exactly "+
		string(model.Int(count))+" in one direction")
}
