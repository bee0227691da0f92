package symbolic

import (
	"context"
	"errors"
	"slices"

	"github.com/cocheck/cocheck/checker/internal/claims"
	"github.com/cocheck/cocheck/checker/internal/diagram"
	"github.com/cocheck/cocheck/checker/internal/method"
	"github.com/cocheck/cocheck/checker/internal/table"
	"github.com/cocheck/cocheck/internal/stepwise"
	"github.com/cocheck/cocheck/model"
)

// Each local state belongs to a role: the ID, flip and input that its node started
// from. No move changes a role, so in the diagram that grows from the initial
// configurations of many instances, each instance has its own configurations. They
// share nearly all the diagram's nodes.

var _ method.SetMethod = Method{}

// TakesSets implements [method.SetMethod].
func (Method) TakesSets(properties []model.Property) bool {
	return !slices.ContainsFunc(properties, func(p model.Property) bool { return p.Bound != nil && stepwise.Of(p.Bound) == nil })
}

// SolveSet implements [method.SetMethod].
func (m Method) SolveSet(ctx context.Context, family method.SetProblem, resources method.Resources) (outcome method.SetOutcome, err error) {
	f, err := m.newFamilySolver(ctx, family, resources)
	if err != nil {
		return outcome, err
	}
	var starves bool
	if err = f.system.forest.Run(func() { outcome, starves = f.solve() }); starves {
		// The unmerged automaton has the same violations, and those of starved ports too.
		states := outcome.States
		family.Algorithm = family.Algorithm.Unmerged()
		outcome, err = m.SolveSet(ctx, family, resources)
		outcome.States = states
	}
	if errors.Is(err, diagram.ErrTooLarge) {
		err = method.ErrInexpressible
	}
	return outcome, err
}

type familySolver struct {
	family method.SetProblem
	system *system
	// claims has the properties without their bounds, which differ between instances.
	claims  *claims.Set
	library *table.Library
}

func (m Method) newFamilySolver(ctx context.Context, family method.SetProblem, resources method.Resources) (*familySolver, error) {
	scope, p := family.Scope, family.Part
	net, err := model.NewNetwork(model.Instance{IDs: slices.Repeat([]int{p.Largest()}, len(p.Nodes)), Graph: scope.Graph, Ports: scope.Ports, Leader: p.Leader})
	if err != nil {
		return nil, err
	}
	boundless := slices.Clone(family.Properties)
	for i := range boundless {
		boundless[i].Bound = nil
	}
	set, err := claims.New(boundless, net)
	if err != nil {
		return nil, err
	}
	s, library := newSystem(net, p.Top, resources.Memory.Left(), m.tuning()), table.NewLibrary(family.Algorithm, set.ReadsTotals())
	s.varies, s.forest.Pace = true, func() error { return s.pace(ctx, resources) }
	for v, domain := range p.Nodes {
		known := net.Knowledge(v)
		unopened := table.Node{Table: table.New(model.Move{Next: blank{}, Sent: make([]int, known.Degree)}, false)}
		for _, known.ID = range domain.IDs.List() {
			for _, flip := range domain.Flips.List() {
				for _, input := range domain.Inputs.List() {
					if len(scope.Inputs) > 0 {
						known.Input = scope.Inputs[input]
					}
					s.processes[v].addRole(unopened, known, flip == 1)
				}
			}
		}
	}
	return &familySolver{family, s, set, library}, nil
}

// solve also reports whether merged polls may have hidden a fair cycle.
func (f *familySolver) solve() (outcome method.SetOutcome, starves bool) {
	s := f.system
	instances := f.assumed(f.instances())
	x := s.explore(f.opened(instances))
	outcome = method.SetOutcome{Instances: instances.Count(), States: x.all.Count()}
	violators, starves := f.violators(x, instances)
	violating := s.forest.Empty()
	for _, set := range violators {
		violating = violating.Union(set)
	}
	for _, set := range violators[:f.claims.Listed] {
		outcome.Proved = append(outcome.Proved, set.IsEmpty() && x.failed.IsEmpty())
	}
	if outcome.Violating = violating.Count(); !violating.IsEmpty() {
		outcome.Violations = []model.Instance{f.first(violating)}
	}
	for _, set := range violators {
		if f.family.Scope.KeepGoing && !set.IsEmpty() {
			outcome.Violations = append(outcome.Violations, f.first(set))
		}
	}
	if endless := instances.Subtract(f.instancesOf(x.endings())); !endless.IsEmpty() {
		outcome.Vacuous = new(f.first(endless))
	}
	return outcome, starves
}

// violators returns for each property the instances that violate it.
func (f *familySolver) violators(x *space, instances *diagram.Set) (violators []*diagram.Set, starves bool) {
	s, c := f.system, f.system.newCycles()
	endless := s.forest.Empty()
	if c != nil && slices.ContainsFunc(f.claims.Properties, func(p model.Property) bool { return p.Ends }) {
		endless = c.fair(x.running, nil)
	}
	starves = c != nil && slices.ContainsFunc(f.claims.Properties, claims.JudgesLoops) &&
		table.MayStarve(s.automata()) && c.exist(x.running, c.busy.has)
	// On an instance with a run-time error, a check of its own takes no second pass.
	if starves && !x.failed.IsEmpty() {
		diagram.Abort(method.ErrInexpressible)
	}
	for i, j := range x.judgeAll(f.claims) {
		property := f.claims.Properties[i]
		// Which errors of a predicate count depends on their depth, so those are left to a check of each instance.
		if j.add(s.judge(x.idle, property.Finally)); !j.broken.IsEmpty() {
			diagram.Abort(method.ErrInexpressible)
		}
		if j.wrong = j.wrong.Union(j.badEndings(x.idle)); property.Ends {
			j.wrong = j.wrong.Union(endless)
		}
		for b := range x.temporalViolations(j, c) {
			j.wrong = j.wrong.Union(b.set)
		}
		if i < len(f.family.Properties) && f.family.Properties[i].Bound != nil {
			j.wrong = j.wrong.Union(f.excess(x, c, stepwise.Of(f.family.Properties[i].Bound)))
		}
		set := f.instancesOf(j.wrong)
		if property.Sometimes != nil {
			set = set.Union(instances.Subtract(f.instancesOf(j.witnesses.Union(x.failed))))
		}
		if property.UniqueOutcome {
			set = set.Union(f.withSeveralOutcomes(x.endings()))
		}
		violators = append(violators, set)
	}
	return violators, starves
}

// withSeveralOutcomes returns the instances on which some node has different outputs in two endings.
func (f *familySolver) withSeveralOutcomes(endings *diagram.Set) *diagram.Set {
	s, values := f.system, endings.Values()
	several := s.forest.Empty()
	for _, p := range s.processes {
		var outputs []model.Value
		for _, value := range values[p.level] {
			outputs = append(outputs, p.locals[value].outcome())
		}
		slices.Sort(outputs)
		seen := s.forest.Empty()
		for _, output := range slices.Compact(outputs) {
			instances := f.instancesOf(s.whereEveryNode(endings, true, func(q *process, l *local, _ []int) bool {
				return q != p || l.outcome() == output
			}))
			several, seen = several.Union(seen.Intersect(instances)), seen.Union(instances)
		}
	}
	return several
}
