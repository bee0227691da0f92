package symbolic

import (
	"context"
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

// TakesSets implements [method.SetMethod]. A bound that has no stepwise form cannot be evaluated on a set.
func (Method) TakesSets(properties []model.Property) bool {
	return !slices.ContainsFunc(properties, func(p model.Property) bool {
		return p.Bound != nil && stepwise.Of(p.Bound) == nil
	})
}

// SolveSet implements [method.SetMethod].
func (m Method) SolveSet(
	ctx context.Context, problem method.SetProblem, resources method.Resources,
) (outcome method.SetOutcome, err error) {
	solver, err := m.newSetSolver(ctx, problem, resources)
	if err != nil {
		return method.SetOutcome{}, err
	}
	err = solver.system.forest.Run(func() { outcome = solver.solve(solver.assumed(solver.allInstances())) })
	return outcome, handOverIfTooLarge(err)
}

// A setSolver solves the problem of a set of instances. An [examiner] judges the
// properties, and the solver counts and names the instances that violate them.
type setSolver struct {
	problem method.SetProblem
	system  *system
	// claims has the properties, but not their bounds, which differ between instances.
	claims  *claims.Set
	library *table.Library
	// pace is what the forest calls while it works for a system.
	pace func(*system) error
}

func (m Method) newSetSolver(
	ctx context.Context, problem method.SetProblem, resources method.Resources,
) (*setSolver, error) {
	if problem.Scope.OneByOne {
		return nil, method.ErrInexpressible
	}
	part := problem.Part
	net, err := model.NewNetwork(model.Instance{
		IDs:    slices.Repeat([]int{part.Largest()}, len(part.Nodes)),
		Graph:  problem.Scope.Graph,
		Ports:  problem.Scope.Ports,
		Leader: part.Leader,
	})
	if err != nil {
		return nil, err
	}
	solver := &setSolver{
		problem: problem,
		system:  newSystem(net, part.Top, resources.Memory.Left(), m.tuning()),
		pace:    func(working *system) error { return working.pace(ctx, resources) },
	}
	solver.prepare()
	return solver, nil
}

// prepare fills in the rest of a solver that has its problem, a system without roles, and its pace.
func (solver *setSolver) prepare() {
	solver.claims = claims.WithoutBounds(solver.problem.Properties)
	solver.library = table.NewLibrary(solver.problem.Algorithm, solver.claims.ReadsTotals())
	solver.system.varies = true
	solver.system.forest.Pace = func() error { return solver.pace(solver.system) }
	solver.addRoles()
}

// examine explores some instances and judges every property on them.
func (solver *setSolver) examine(instances *diagram.Set) *examiner {
	solver.runOpenings(instances)
	space := solver.system.explore(solver.system.initialOf(instances))
	examiner := newExaminer(space, solver.claims)
	examiner.distances = lazily(space.exactSteps)
	examiner.boundsOf = func(index int) []boundedSet {
		return solver.system.byBound(space.running, stepwise.Of(solver.claims.Properties[index].Bound))
	}
	examiner.judgeLevels()
	examiner.judgeExecutions(nil)
	return examiner
}

func (solver *setSolver) solve(instances *diagram.Set) method.SetOutcome {
	examiner := solver.examine(instances)
	statuses := examiner.statuses()
	if examiner.hasUnconfirmedErrors() {
		return solver.solveFirstSuspect(examiner, statuses)
	}
	space := examiner.space
	outcome := method.SetOutcome{Instances: instances.Count(), States: space.all.Count()}
	if endless := instances.Subtract(space.instancesOf(space.endings())); !endless.IsEmpty() {
		first, _ := solver.first(endless)
		outcome.Vacuous = &first
	}
	outcome.Costs = solver.costs(examiner)
	solver.recheckUnmerged(examiner, statuses)

	for _, status := range statuses[:solver.claims.Listed] {
		outcome.Proved = append(outcome.Proved, status.proved.Equal(instances))
	}
	violating := solver.violating(statuses)
	outcome.Violating = violating.Count()
	named := []*diagram.Set{violating}
	if solver.problem.Scope.KeepGoing {
		for _, status := range statuses {
			named = append(named, status.violated)
		}
	}
	for _, set := range named {
		if !set.IsEmpty() {
			first, _ := solver.first(set)
			outcome.Violations = append(outcome.Violations, first)
		}
	}
	return outcome
}

// violating returns the instances that violate any property.
func (solver *setSolver) violating(statuses []setStatus) *diagram.Set {
	violating := solver.system.forest.Empty()
	for _, status := range statuses {
		violating = violating.Union(status.violated)
	}
	return violating
}

// solveFirstSuspect is for a set in which some instances only seem to meet an error in a predicate. That rules
// out counting them. But every violating instance is a suspect, so if the first suspect does violate something,
// it is the first violating instance, and that is all that a sweep needs if it stops there.
func (solver *setSolver) solveFirstSuspect(examiner *examiner, statuses []setStatus) method.SetOutcome {
	if solver.problem.Scope.KeepGoing || !examiner.space.instances.Exceeds(1) {
		diagram.Abort(method.ErrInexpressible)
	}
	solver.recheckUnmerged(examiner, statuses)
	_, firstSuspect := solver.first(solver.violating(statuses))
	outcome := solver.solve(firstSuspect)
	if len(outcome.Violations) == 0 {
		diagram.Abort(method.ErrInexpressible)
	}
	outcome.Proved = nil
	return outcome
}

// recheckUnmerged takes the second pass that merged polls may need, and adds what it finds to the statuses.
// As in a check of one instance, it concerns only claims about loops, and only where the first pass proved them.
func (solver *setSolver) recheckUnmerged(firstPass *examiner, statuses []setStatus) {
	indexes := firstPass.provedOnMergedPolls(statuses)
	if len(indexes) == 0 {
		return
	}
	instances := solver.system.forest.Empty()
	for _, i := range indexes {
		instances = instances.Union(statuses[i].proved)
	}
	// The second system has the same forest and the same roles, so a set of instances means the same in both.
	unmerged := &setSolver{problem: solver.problem, system: solver.system.sibling(), pace: solver.pace}
	unmerged.problem.Algorithm = solver.problem.Algorithm.Unmerged()
	var places []int
	unmerged.problem.Properties, places = method.LoopClaims(solver.claims.Properties, indexes)
	unmerged.prepare()
	answers := unmerged.examine(instances).statuses()
	for k, i := range indexes {
		status := &statuses[i]
		answer := answers[places[k]]
		if !status.proved.Subtract(answer.proved).Subtract(answer.violated).IsEmpty() {
			// A check of such an instance is inconclusive, which an outcome of a set cannot say.
			diagram.Abort(method.ErrInexpressible)
		}
		status.violated = status.violated.Union(status.proved.Intersect(answer.violated))
		status.proved = status.proved.Intersect(answer.proved)
	}
}
