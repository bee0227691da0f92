package symbolic

import (
	"slices"

	"github.com/cocheck/cocheck/checker/internal/diagram"
	"github.com/cocheck/cocheck/checker/internal/method"
	"github.com/cocheck/cocheck/checker/internal/part"
	"github.com/cocheck/cocheck/checker/internal/table"
	"github.com/cocheck/cocheck/internal/stepwise"
	"github.com/cocheck/cocheck/model"
)

// A set of instances is a set of vectors too: each node has its role's opening
// value, and each link is empty.

// blank stands for the automaton of a role whose code has not run.
type blank struct{}

func (blank) Moves(int) []model.Move { return nil }
func (blank) Status() model.Status   { return model.Status{} }

// addRoles gives each node a role for every ID, flip and input that the part allows it.
func (solver *setSolver) addRoles() {
	inputs := solver.problem.Scope.Inputs
	for v, choices := range solver.problem.Part.Nodes {
		known := solver.system.net.Knowledge(v)
		unopened := table.Node{Table: table.New(model.Move{Next: blank{}, Sent: make([]int, known.Degree)}, false)}
		for _, id := range choices.IDs.List() {
			known.ID = id
			for _, flip := range choices.Flips.List() {
				for _, input := range choices.Inputs.List() {
					if len(inputs) > 0 {
						known.Input = inputs[input]
					}
					solver.system.processes[v].addRole(unopened, known, flip == 1)
				}
			}
		}
	}
}

// allInstances returns those of the part. It picks a role for one node after another, and remembers the IDs
// taken so far: all of them if IDs must be distinct, and otherwise those that the part requires.
func (solver *setSolver) allInstances() *diagram.Set {
	system := solver.system
	required := solver.problem.Part.Required
	mayRepeat := solver.problem.Scope.Duplicates
	var none part.Choices
	lastVariable := len(system.processAt) - 1
	return diagram.Build(system.forest, none, func(variable int, taken part.Choices, choose func(int, part.Choices)) {
		offer := func(value int, takenThen part.Choices) {
			if variable < lastVariable || required.Without(takenThen).IsEmpty() {
				choose(value, takenThen)
			}
		}
		p := system.processAt[variable]
		if p == nil {
			offer(0, taken)
			return
		}
		for _, r := range p.roles {
			id := r.known.ID
			switch {
			case mayRepeat && !required.Has(id):
				offer(r.opening, taken)
			case mayRepeat, !taken.Has(id):
				offer(r.opening, taken.With(part.Only(id)))
			}
		}
	})
}

// assumed returns the instances that the algorithm is meant for.
func (solver *setSolver) assumed(instances *diagram.Set) *diagram.Set {
	assume := solver.problem.Algorithm.Assume
	if assume == nil {
		return instances
	}
	var predicate model.Predicate = func(c *model.Configuration) (*model.Violation, error) {
		if isMeant, err := assume(c.Network); isMeant || err != nil {
			return nil, err
		}
		return &model.Violation{}, nil
	}
	if start := stepwise.Of(assume); start != nil {
		predicate = stepwise.Predicate(predicate, start)
	}
	refused, broken := solver.system.judge(instances, predicate)
	if !broken.IsEmpty() {
		diagram.Abort(method.ErrInexpressible)
	}
	return instances.Subtract(refused)
}

// runOpenings gives its automaton to each role that occurs in some instances. Only now does
// a node's code run, so that it never runs for a role that the assumption rules out.
func (solver *setSolver) runOpenings(instances *diagram.Set) {
	values := instances.Values()
	for _, p := range solver.system.processes {
		for _, value := range values[p.variable] {
			r := p.locals[value].role
			r.automaton = solver.library.Node(r.known)
		}
	}
}

// initialOf returns the initial configurations of some instances, by adding the pulses of the opening actions.
func (s *system) initialOf(instances *diagram.Set) *diagram.Set {
	values := instances.Values()
	initial := instances
	for _, p := range s.processes {
		var openings []*move
		for _, value := range values[p.variable] {
			r := p.locals[value].role
			opening := &move{process: p, from: value, to: value}
			for port, count := range r.automaton.Opening {
				opening.affect(sending(p.out[r.swap(port)], count))
			}
			openings = append(openings, opening)
		}
		initial = initial.Image(s.relation(openings, forward, nil), nil)
	}
	return initial
}

// instancesOf returns the instances that have one of some configurations.
func (space *stateSpace) instancesOf(configurations *diagram.Set) *diagram.Set {
	system := space.system
	switch {
	case configurations.IsEmpty():
		return configurations
	case !system.varies:
		return space.instances
	}
	return configurations.Map(func(variable, value int) int {
		if p := system.processAt[variable]; p != nil {
			return p.locals[value].role.opening
		}
		return 0
	})
}

// first returns the first instance, in the order of the sweep, that some view of one in a
// set gives. Member has the one instance of the set that it is a view of.
func (solver *setSolver) first(instances *diagram.Set) (first model.Instance, member *diagram.Set) {
	for _, view := range solver.problem.Views {
		candidate, itsMember := solver.firstInView(instances, view)
		if member == nil || solver.problem.Scope.Compare(candidate, first) < 0 {
			first = candidate
			member = itsMember
		}
	}
	return first, member
}

// firstInView is [setSolver.first] for one view. A sweep orders instances by their IDs, then flips, then inputs.
func (solver *setSolver) firstInView(instances *diagram.Set, view method.View) (model.Instance, *diagram.Set) {
	scope := solver.problem.Scope
	processes := solver.system.processes
	ids, remaining := solver.leastLabels(instances, view, func(r *role) int { return r.known.ID })
	flips, remaining := solver.leastLabels(remaining, view, func(r *role) int {
		if r.flipped != view.Mirrored {
			return 1
		}
		return 0
	})
	inputs, remaining := solver.leastLabels(remaining, view, func(r *role) int {
		return slices.Index(scope.Inputs, r.known.Input)
	})
	first := part.Instance(scope, ids, flips, inputs)
	if leader := solver.problem.Part.Leader; leader != nil {
		first.Leader = new(view.Place(*leader, len(processes)))
	}
	// IDs that nothing reads are not part of what a view turns.
	if scope.FixedIDs || scope.EquivalentIDs {
		for v, p := range processes {
			first.IDs[v] = p.roles[0].known.ID
		}
	}
	return first, remaining
}

// leastLabels returns the lexicographically least list of the nodes' labels, in the
// order of a view, that some instance has. It also returns the instances that have it.
func (solver *setSolver) leastLabels(
	instances *diagram.Set, view method.View, labelOf func(*role) int,
) (labels []int, remaining *diagram.Set) {
	system := solver.system
	remaining = instances
	for place := range system.processes {
		p := system.processes[view.Node(place, len(system.processes))]
		costs := make(diagram.Costs, len(system.processAt))
		for _, r := range p.roles {
			costs[p.variable] = append(costs[p.variable], labelOf(r))
		}
		least := slices.Min(costs[p.variable])
		if least < slices.Max(costs[p.variable]) {
			_, least = remaining.Lightest(costs)
			remaining = remaining.Below(costs, least+1)
		}
		labels = append(labels, least)
	}
	return labels, remaining
}
