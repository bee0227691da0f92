package symbolic

import (
	"slices"

	"github.com/cocheck/cocheck/model"
)

// The node that wins an election on a ring sets the pace for the others, and the diagram is several times smaller
// if it is on top. Which node that is depends on the algorithm, so one execution is run to find out.

// putWinnerOnTop lays out the variables of a single instance anew. It must precede the exploration.
func (s *system) putWinnerOnTop() {
	// On a smaller ring the order matters little.
	const fewestNodes = 6
	if !s.net.IsRing() || s.net.Size() < fewestNodes || s.net.Instance().Leader != nil {
		return
	}
	trial := s.sibling()
	defer func() { s.tableBytes += trial.tableBytes }()
	for v, p := range s.processes {
		trial.processes[v].addRole(p.roles[0].automaton, p.roles[0].known, false)
	}
	final := trial.runOneExecution()
	if final == nil {
		return
	}
	isLeader := func(p *process) bool { return p.localIn(final).status().Output == model.Leader }
	if winner := slices.IndexFunc(trial.processes, isLeader); winner >= 0 {
		s.layOut(newLayout(s.net, nodeOrder(s.net, winner)))
	}
}

// runOneExecution lets the nodes move in turn. It returns the configuration in which that ends, or nil if
// it meets a run-time error or does not end soon.
func (s *system) runOneExecution() []int {
	// A pulse goes at least one link further in each round. These limits allow it many laps, in some milliseconds.
	const laps, mostTurns = 64, 1 << 18
	vector := s.opening()
	if slices.ContainsFunc(s.processes, func(p *process) bool { return p.localIn(vector).hasFailed() }) {
		return nil
	}
	nodes := len(s.processes)
	for range min(laps*nodes, mostTurns/nodes) {
		s.forest.Spend(nodes)
		hasMoved := false
		for _, p := range s.processes {
			m := s.firstChange(p, vector)
			if m == nil {
				continue
			}
			if m.fails {
				return nil
			}
			m.apply(vector, m.to, 1)
			hasMoved = true
		}
		if !hasMoved {
			return vector
		}
	}
	return nil
}

// firstChange returns a move of a node that leads to another configuration, or nil.
func (s *system) firstChange(p *process, vector []int) *move {
	for port := len(p.in) - 1; port >= model.NoPort; port-- {
		if port != model.NoPort && vector[p.in[port]] == 0 {
			continue
		}
		moves := s.react(p, vector[p.variable], port)
		if i := slices.IndexFunc(moves, (*move).changes); i >= 0 {
			return moves[i]
		}
	}
	return nil
}
