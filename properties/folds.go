package properties

import (
	"github.com/cocheck/cocheck/internal/stepwise"
	"github.com/cocheck/cocheck/model"
)

// Each standard predicate is stated a second time here, as a [stepwise.Fold], so that a
// decision diagram can be judged without listing its configurations. The tests
// hold the two statements against each other.

// The traits of a node that the standard predicates depend on.
const (
	leads stepwise.Traits = 1 << iota
	terminatedAsLeader
	// hasNoRole is the trait of a node that is neither leader nor non-leader.
	hasNoRole
	leadsWithSmallerID
	stillRuns
	// awaitsPulse says that a pulse is on its way to the node, and awaitsLatePulse that it has terminated too.
	awaitsPulse
	awaitsLatePulse
	// These three say which way round the ring the port leads that the node calls clockwise.
	namesNoPort
	namesClockwise
	namesCounterclockwise
	// isOnGraph leaves the answer to the ordinary predicate.
	isOnGraph
)

// standardTraits returns those that do not depend on the inbox.
func standardTraits(net *model.Network, node *stepwise.Node) stepwise.Traits {
	leader := isLeader(&node.Node)
	return leads.If(leader) |
		terminatedAsLeader.If(leader && node.Terminated) |
		hasNoRole.If(isUndecided(&node.Node)) |
		leadsWithSmallerID.If(leader && node.ID != net.MaxID()) |
		stillRuns.If(!node.Terminated) |
		namedDirection(node) |
		isOnGraph.If(!net.IsRing())
}

func namedDirection(node *stepwise.Node) stepwise.Traits {
	clockwise, counterclockwise := model.PortCW, model.PortCCW
	if node.Flipped {
		clockwise, counterclockwise = counterclockwise, clockwise
	}
	switch {
	case node.Oriented && node.Clockwise == clockwise:
		return namesClockwise
	case node.Oriented && node.Clockwise == counterclockwise:
		return namesCounterclockwise
	}
	return namesNoPort
}

// An acceptance gives the answer of a fold, from the traits that some node has and those that several have.
type acceptance = func(some, several stepwise.Traits) bool

// folded gives a predicate its stepwise form, which looks only at the relevant traits.
func folded(ordinary model.Predicate, relevant stepwise.Traits, accepts acceptance) model.Predicate {
	fold := stepwise.Fold{
		Of: func(net *model.Network, node *stepwise.Node) stepwise.Traits {
			return standardTraits(net, node) & relevant
		},
		Counted:   leads | terminatedAsLeader,
		Undecided: isOnGraph,
		Accepts:   accepts,
	}
	if relevant.Has(awaitsPulse | awaitsLatePulse) {
		fold.Inbox = func(own stepwise.Traits, _, count int) stepwise.Traits {
			awaits := awaitsPulse | awaitsLatePulse.If(!own.Has(stillRuns))
			return own | (awaits & relevant).If(count > 0)
		}
	}
	return stepwise.Predicate(ordinary, stepwise.Folds(fold))
}

// noNode is [folded] for a predicate that rejects if some node has a trait.
func noNode(trait stepwise.Traits, ordinary model.Predicate) model.Predicate {
	// It takes stillRuns to tell whether a pulse is late.
	relevant := trait | stillRuns.If(trait == awaitsLatePulse)
	return folded(ordinary, relevant, func(some, _ stepwise.Traits) bool { return !some.Has(trait) })
}

func atMostOneTerminatedLeader(_, several stepwise.Traits) bool {
	return !several.Has(terminatedAsLeader)
}

func oneLeadsAndOthersFollow(some, several stepwise.Traits) bool {
	return some == leads && several == 0
}

func noLeaderTerminatedEarly(some, _ stepwise.Traits) bool {
	return !some.Has(terminatedAsLeader) || !some.Has(stillRuns)
}

// allNameOneDirection is what [Orientation] comes to on a ring. There, two nodes
// name the edge between them exactly if not all nodes name the same direction.
func allNameOneDirection(some, _ stepwise.Traits) bool {
	return some == namesClockwise || some == namesCounterclockwise
}
