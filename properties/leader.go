package properties

import (
	"slices"

	"github.com/cocheck/cocheck/internal/stepwise"
	"github.com/cocheck/cocheck/model"
)

// SingleLeader claims that exactly one node is elected. A stabilizing
// algorithm may have several leaders on the way, as long as they still run.
func SingleLeader() model.Property {
	neverTwo := folded(judgeTerminatedLeaders, terminatedAsLeader, atMostOneTerminatedLeader)
	oneInTheEnd := folded(judgeElection, leads|hasNoRole, oneLeadsAndOthersFollow)
	return model.Property{
		Name:       "single-leader",
		Summary:    "two leaders never both terminate, and in the end one node leads and all others follow",
		Symmetry:   model.Automorphisms,
		IgnoresIDs: true,
		Suspect:    suspectTerminatedLeader,
		Always:     stepwise.Persisting(stepwise.Lasts, stepwise.IgnoringPorts(neverTwo)),
		Finally:    stepwise.IgnoringPorts(oneInTheEnd),
	}
}

func judgeTerminatedLeaders(c *model.Configuration) (*model.Violation, error) {
	if leaders := nodesWhere(c, isTerminatedLeader); len(leaders) > 1 {
		return blame(leaders, "%s each terminated as leader")
	}
	return nil, nil
}

func judgeElection(c *model.Configuration) (*model.Violation, error) {
	leaders := nodesWhere(c, isLeader)
	if len(leaders) == 0 {
		return &model.Violation{Message: "nothing more can happen, but no node is the leader"}, nil
	}
	if len(leaders) > 1 {
		return blame(leaders, "nothing more can happen, but there is more than one leader: %s")
	}
	return blame(nodesWhere(c, isUndecided), "nothing more can happen, but %s became neither leader nor non-leader")
}

// MaxIDWins claims that whoever leads in the end has the largest ID.
func MaxIDWins() model.Property {
	return model.Property{
		Name:     "max-id-wins",
		Summary:  "in the end the leader has the largest ID",
		Symmetry: model.Automorphisms,
		Finally:  stepwise.IgnoringPorts(noNode(leadsWithSmallerID, blameSmallerLeaders)),
	}
}

// LeaderLast claims that the leader terminates after all other nodes, so that
// it can safely start the next algorithm.
func LeaderLast() model.Property {
	neverEarly := folded(judgeLeaderLast, terminatedAsLeader|stillRuns, noLeaderTerminatedEarly)
	return model.Property{
		Name:       "leader-last",
		Summary:    "once a leader has terminated, so have all nodes",
		Symmetry:   model.Automorphisms,
		IgnoresIDs: true,
		Suspect:    suspectTerminatedLeader,
		Always:     stepwise.Persisting(stepwise.LastsUntilAllTerminate, stepwise.IgnoringPorts(neverEarly)),
	}
}

func judgeLeaderLast(c *model.Configuration) (*model.Violation, error) {
	if !slices.ContainsFunc(c.Nodes, func(node model.Node) bool { return isTerminatedLeader(&node) }) {
		return nil, nil
	}
	return blame(nodesWhere(c, isRunning), "a leader terminated before %s")
}

func isLeader(node *model.Node) bool           { return node.Output == model.Leader }
func isTerminatedLeader(node *model.Node) bool { return node.Terminated && isLeader(node) }
func isUndecided(node *model.Node) bool        { return !isLeader(node) && node.Output != model.NonLeader }

func suspectTerminatedLeader(status model.Status, _ bool) bool {
	return status.Terminated && status.Output == model.Leader
}

func blameSmallerLeaders(c *model.Configuration) (*model.Violation, error) {
	leadsWrongly := func(node *model.Node) bool { return isLeader(node) && node.ID != c.Network.MaxID() }
	return blame(nodesWhere(c, leadsWrongly), "%s ended as leader without having the largest ID")
}
