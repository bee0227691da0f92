package symbolic

import (
	"context"
	"errors"
	"math"
	"math/big"

	"github.com/cocheck/cocheck/checker/internal/diagram"
	"github.com/cocheck/cocheck/checker/internal/method"
	"github.com/cocheck/cocheck/internal/stepwise"
	"github.com/cocheck/cocheck/results"
)

// never stands for the level of something that no level shows.
const never = math.MaxInt

// An instanceSolver solves the problem of one instance. An [examiner] judges the properties, and the solver
// adds what only a single instance has: counterexamples (counterexamples.go) and figures (figures.go).
type instanceSolver struct {
	problem   method.Problem
	resources method.Resources
	system    *system
	space     *stateSpace
	examiner  *examiner

	// figureWork is the work that may still go to figures and shortest traces. It is dealt out with the verdict.
	figureWork int64
	hasVerdict bool
	// needsSecondPass says that some proof is not final: see [method.ClaimsToRecheck].
	needsSecondPass bool
	// measuredSteps returns the metric of steps, which is an estimate if the exact one costs too much.
	measuredSteps func() *metric

	// endlessLasso returns what gives the lasso that all properties with Ends share.
	endlessLasso func() func() *results.Schedule

	// ways has those that were found without exact distances.
	ways map[destination][]*move

	// refutations is indexed like the properties.
	refutations []refutation
	// byExecutions has, by the index of the property, the violations that only whole executions show.
	byExecutions        map[int]violation
	executionsAreJudged bool
	// chancesAreJudged says that nothing is left for [instanceSolver.judgeChances] to do.
	chancesAreJudged bool
	outcome          method.Outcome
}

func newInstanceSolver(problem method.Problem, resources method.Resources, tuning Tuning) *instanceSolver {
	solver := &instanceSolver{problem: problem, resources: resources, byExecutions: map[int]violation{}}
	solver.system = newSystem(problem.Net, mostDistinct(problem.Net), resources.Memory.Left(), tuning)
	for v, automaton := range resources.Tables {
		solver.system.processes[v].addRole(automaton, problem.Net.Knowledge(v), false)
	}
	solver.ways = map[destination][]*move{}
	solver.measuredSteps = lazily(solver.measureDistances)
	solver.endlessLasso = lazily(func() func() *results.Schedule {
		return solver.lasso(violation{shownBy: solver.examiner.endless()})
	})
	solver.chancesAreJudged = problem.Detail < method.AllFigures || len(problem.Claims.Chances) == 0
	return solver
}

// solve fills in the outcome. Each stage may be ended by a limit, and what the earlier ones found then stands.
func (solver *instanceSolver) solve(ctx context.Context) error {
	forest := solver.system.forest
	forest.Pace = func() error { return solver.system.pace(ctx, solver.resources) }
	solver.beginPhase("building the decision diagram")
	var isProduct bool
	err := forest.Run(func() {
		isProduct = solver.proveAsProduct()
		if !isProduct {
			solver.exploreAndJudgeLevels()
		}
	})
	if err != nil {
		return solver.giveUp(ctx, err)
	}
	solver.outcome.Tables = solver.resources.Tables
	if isProduct {
		return nil
	}
	err = forest.Run(func() {
		if solver.problem.KeepGoing || !solver.refutesAny() {
			solver.judgeExecutions()
		}
		solver.secureTraces()
		solver.noteVerdict()
		solver.workOutFigures()
	})
	if err != nil {
		if err := solver.noteLimit(ctx, err); err != nil {
			return err
		}
	}
	return solver.conclude(ctx)
}

// noteVerdict ends the work that a verdict needs, and decides how much the figures may take.
func (solver *instanceSolver) noteVerdict() {
	solver.hasVerdict = true
	solver.figureWork = math.MaxInt64
	if solver.problem.LimitsFigures(solver.needsSecondPass) {
		solver.figureWork = solver.system.tuning.quickWork(solver.system.forest.Work())
	}
	if solver.problem.Detail >= method.AllFigures && !solver.needsSecondPass {
		solver.resources.Meter.VerdictKnown.Store(true)
	}
}

// beginPhase names a phase, except in a sweep's many small checks.
func (solver *instanceSolver) beginPhase(phase string) {
	if solver.problem.Detail >= method.Schedules {
		solver.resources.Meter.Begin(phase, 0)
	}
}

func (solver *instanceSolver) exploreAndJudgeLevels() {
	forest := solver.system.forest
	solver.system.putWinnerOnTop()
	solver.space = solver.system.explore(forest.Singleton(solver.system.opening()))

	solver.beginPhase("judging the configurations")
	solver.examiner = newExaminer(solver.space, solver.problem.Claims)
	solver.examiner.distances = lazily(solver.space.exactSteps)
	solver.examiner.beginPhase = solver.beginPhase
	solver.examiner.boundsOf = func(index int) []boundedSet {
		return []boundedSet{{solver.space.running, solver.problem.Claims.Bounds[index]}}
	}
	solver.examiner.judgeLevels()
	solver.explainLevels()
}

func (solver *instanceSolver) judgeExecutions() {
	solver.outcome.EndsIdly = !solver.space.idle.IsEmpty()
	solver.examiner.judgeExecutions(func(index int, found violation) {
		solver.explain(index, found)
		solver.byExecutions[index] = found
	})
	solver.judgeChances()
	solver.chancesAreJudged = true
	unproved, noCycles := solver.examiner.claimsToRecheck(solver.findings())
	solver.outcome.NoCycles = noCycles
	solver.needsSecondPass = len(unproved) > 0
	solver.executionsAreJudged = true
}

// judgeChances looks for a final configuration on which a script's event fails, since that
// violates no-error even where there are too many configurations to work out its probability.
func (solver *instanceSolver) judgeChances() {
	set := solver.problem.Claims
	if solver.problem.Detail < method.AllFigures || solver.isRefuted(set.NoError) {
		return
	}
	for _, chance := range set.Chances {
		lacksTotals := chance.ReadsTotals && !set.ReadsTotals()
		if stepwise.Of(chance.Event) == nil || lacksTotals {
			continue
		}
		err := solver.system.forest.Run(func() {
			_, broken := solver.system.judge(solver.space.final, chance.Event)
			if broken.IsEmpty() {
				return
			}
			if nearest, _ := solver.nearest(broken); solver.system.labelOf(nearest, chance.Event) == undecided {
				solver.refuteByNearest(set.NoError, broken)
			}
		})
		// An event that cannot be evaluated on a set must not cost the diagram its verdict.
		if err != nil && !errors.Is(err, method.ErrInexpressible) {
			diagram.Abort(err)
		}
	}
}

// giveUp records a limit that was met before the levels were judged, so that nothing is known of any property.
func (solver *instanceSolver) giveUp(ctx context.Context, cause error) (err error) {
	outcome := &solver.outcome
	outcome.Stop, err = method.StopFor(ctx, cause)
	if err != nil {
		return err
	}
	outcome.Limited = true
	outcome.DepthAtLeast = true
	if solver.space != nil {
		solver.countStates()
	} else {
		outcome.Counts.States = big.NewInt(solver.system.knownStates())
	}
	return nil
}

// noteLimit records a limit that was met later. It stops the check only if it leaves some property open.
func (solver *instanceSolver) noteLimit(ctx context.Context, cause error) error {
	stop, err := method.StopFor(ctx, cause)
	if err != nil {
		return err
	}
	if !solver.problem.KeepGoing && solver.refutesAny() {
		stop = results.StopViolation
	}
	solver.outcome.Limited = true
	solver.outcome.DepthAtLeast = true
	for i := range solver.refutations {
		if !solver.isAnswered(i) && !solver.isRefuted(i) {
			solver.outcome.Stop = stop
		}
	}
	return nil
}

// isAnswered reports whether every kind of violation of a property has been looked for.
func (solver *instanceSolver) isAnswered(index int) bool {
	if index == solver.problem.Claims.NoError && !solver.chancesAreJudged {
		return false
	}
	return solver.examiner.records[index].answered || len(solver.problem.Claims.KindsOf(index)) == 0
}

// findings returns what is known of each property so far, without the schedules.
func (solver *instanceSolver) findings() (findings []method.Finding) {
	for i, property := range solver.problem.Claims.Properties {
		record := &solver.examiner.records[i]
		evidence := method.Evidence{
			Violated:             solver.isRefuted(i),
			Witnessed:            !record.witnesses.IsEmpty(),
			PredicateFailed:      !record.failing.IsEmpty(),
			NodeFailed:           !solver.space.failed.IsEmpty(),
			Stop:                 solver.outcome.Stop,
			SawAllConfigurations: true,
			SawAllExecutions:     solver.isAnswered(i),
		}
		findings = append(findings, evidence.Finding(property))
	}
	return findings
}

// conclude fills in the findings. A violation whose trace a limit has prevented leaves its property unknown.
func (solver *instanceSolver) conclude(ctx context.Context) error {
	forest := solver.system.forest
	outcome := &solver.outcome
	outcome.Findings = solver.findings()
	for i := range outcome.Findings {
		if !solver.isRefuted(i) || solver.problem.Detail < method.Schedules {
			continue
		}
		err := forest.Run(func() { outcome.Findings[i].Schedule = solver.refutations[i].schedule() })
		if err == nil {
			continue
		}
		outcome.Findings[i] = method.Finding{Reason: method.AnalysisIncomplete}
		outcome.Limited = true
		outcome.Stop, err = method.StopFor(ctx, err)
		if err != nil {
			return err
		}
	}
	return forest.Run(solver.countStates)
}

// countStates gives the counts that every outcome has, unless they came with that of the transitions.
func (solver *instanceSolver) countStates() {
	counts := &solver.outcome.Counts
	if counts.States != nil {
		return
	}
	solver.despiteLimits(func() {
		counts.States = solver.space.all.Count()
		counts.FinalStates = solver.space.final.Count()
	})
}

// despiteLimits does work that takes one pass over a diagram, even after a limit: a violation is worth its trace.
func (solver *instanceSolver) despiteLimits(work func()) {
	// One pass makes no more than a few diagrams of the size of those that are there.
	const roomToGrow = 4
	forest := solver.system.forest
	pace := forest.Pace
	limit := forest.Limit
	defer func() {
		forest.Pace = pace
		forest.Limit = limit
	}()
	forest.Pace = nil
	forest.Limit = max(limit, roomToGrow*forest.Bytes())
	work()
}
