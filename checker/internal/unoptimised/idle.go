package unoptimised

import (
	"encoding/binary"
	"slices"

	"github.com/cocheck/cocheck/model"
)

// maxIdleStates ends a search through idle steps, since a node may count for ever while it idles.
const maxIdleStates = 1 << 17

func isPositive(count int) bool { return count > 0 }

func isIdle(from model.State, port int, move model.Move) bool {
	return port == model.NoPort && move.Next.Status() == from.Status() && !slices.ContainsFunc(move.Sent, isPositive)
}

func canConsume(state model.State, inbox []int) bool {
	for port, count := range inbox {
		if count > 0 && len(model.MovesOf(state, len(inbox), port)) > 0 {
			return true
		}
	}
	return false
}

// canStay reports whether it is fair for a node never to leave its local state.
func canStay(state model.State, inbox []int) bool {
	if merged, ok := state.(model.Merged); ok && merged.CanIdle(inbox) {
		return true
	}
	return !canConsume(state, inbox) && !mustStep(state, len(inbox))
}

// mustStep reports whether fairness obliges a node to leave its local state even if it gets no pulse.
func mustStep(state model.State, degree int) bool {
	return len(model.MovesOf(state, degree, model.NoPort)) > 0 && !model.Stutters(state, degree)
}

// canIdle reports whether it is fair for a node to take only idle steps, or none, from now on.
func canIdle(state model.State, inbox []int) bool {
	if canStay(state, inbox) {
		return true
	}
	isDeaf := func(other model.State) bool { return !canConsume(other, inbox) }
	leadsBack := func(other model.State) bool {
		return slices.Contains(idleSuccessors(other, len(inbox)), state)
	}
	if !isDeaf(state) {
		return false
	}
	_, returns := idlePath(state, len(inbox), isDeaf, leadsBack)
	return returns
}

func idleSuccessors(state model.State, degree int) (successors []model.State) {
	for _, move := range model.MovesOf(state, degree, model.NoPort) {
		if isIdle(state, model.NoPort, move) {
			successors = append(successors, move.Next)
		}
	}
	return successors
}

// idlePath returns the choices of a shortest path of idle moves, through allowed
// states, to one that the goal accepts.
func idlePath(from model.State, degree int, allowed, goal func(model.State) bool) (choices []int, found bool) {
	type link struct {
		previous model.State
		choice   int
	}
	links := map[model.State]link{from: {}}
	for queue := []model.State{from}; len(queue) > 0 && len(links) <= maxIdleStates; queue = queue[1:] {
		end := queue[0]
		if goal(end) {
			for at := end; at != from; at = links[at].previous {
				choices = append(choices, links[at].choice)
			}
			slices.Reverse(choices)
			return choices, true
		}
		for choice, move := range model.MovesOf(end, degree, model.NoPort) {
			_, seen := links[move.Next]
			if !seen && isIdle(end, model.NoPort, move) && allowed(move.Next) {
				links[move.Next] = link{end, choice}
				queue = append(queue, move.Next)
			}
		}
	}
	return nil, false
}

// endsIdly reports whether a fair execution can take only idle steps from a configuration on.
func endsIdly(c *model.Configuration) bool {
	isBusy := func(node model.Node) bool { return !canIdle(node.State, node.Inbox) }
	return !c.Failed() && !slices.ContainsFunc(c.Nodes, isBusy)
}

// endsIdlyWithin reports whether an idle ending lies on a fair cycle of idle steps that has only allowed
// configurations. Each node that may not stand still has to move on it. It is enough to find one cycle for
// each such node, since they all lead back to the ending and can be taken in turn.
func endsIdlyWithin(ending *model.Configuration, allowed func(*model.Configuration) bool) bool {
	if !allowed(ending) {
		return false
	}
	search := &idleCycleSearch{home: ending, allowed: allowed, numbers: map[model.State]int{}}
	everyNode := make([]int, len(ending.Nodes))
	for v := range everyNode {
		everyNode[v] = v
	}
	for v, node := range ending.Nodes {
		if canStay(node.State, node.Inbox) {
			continue
		}
		// A node can mostly go round by itself, which takes far less searching than the moves of all together.
		if !search.findsCycle(v, []int{v}) && !search.findsCycle(v, everyNode) {
			return false
		}
	}
	return true
}

// An idleCycleSearch looks for cycles of idle steps that begin and end in one configuration.
type idleCycleSearch struct {
	home    *model.Configuration
	allowed func(*model.Configuration) bool
	numbers map[model.State]int
}

// findsCycle reports whether there is a cycle on which a node moves, and only some movers do.
func (s *idleCycleSearch) findsCycle(node int, movers []int) bool {
	type visit struct {
		key          string
		nodeHasMoved bool
	}
	type place struct {
		visit
		configuration *model.Configuration
	}
	start := place{visit{key: s.keyOf(s.home)}, s.home}
	goal := visit{key: start.key, nodeHasMoved: true}
	seen := map[visit]bool{start.visit: true}
	for queue := []place{start}; len(queue) > 0 && len(seen) <= maxIdleStates; queue = queue[1:] {
		for _, mover := range movers {
			for _, next := range afterIdleStep(queue[0].configuration, mover) {
				reached := visit{s.keyOf(next), queue[0].nodeHasMoved || mover == node}
				if reached == goal {
					return true
				}
				if !seen[reached] && s.allowed(next) {
					queue = append(queue, place{reached, next})
				}
				seen[reached] = true
			}
		}
	}
	return false
}

// keyOf tells apart the configurations that idle steps lead to, which differ only in local states.
func (s *idleCycleSearch) keyOf(c *model.Configuration) string {
	var key []byte
	for _, node := range c.Nodes {
		if _, met := s.numbers[node.State]; !met {
			s.numbers[node.State] = len(s.numbers)
		}
		key = binary.AppendUvarint(key, uint64(s.numbers[node.State]))
	}
	return string(key)
}

// afterIdleStep returns the idle endings that one idle step of a node leads to from another.
func afterIdleStep(ending *model.Configuration, v int) (endings []*model.Configuration) {
	node := ending.Nodes[v]
	for _, state := range idleSuccessors(node.State, len(node.Inbox)) {
		if canIdle(state, node.Inbox) {
			next := &model.Configuration{Network: ending.Network, Nodes: slices.Clone(ending.Nodes)}
			next.Nodes[v].State = state
			endings = append(endings, next)
		}
	}
	return endings
}
