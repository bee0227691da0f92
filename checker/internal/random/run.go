package random

import (
	"math/rand/v2"
	"runtime"
	"slices"

	"github.com/cocheck/cocheck/checker/internal/claims"
	"github.com/cocheck/cocheck/checker/internal/draw"
	"github.com/cocheck/cocheck/checker/internal/method"
	"github.com/cocheck/cocheck/checker/internal/table"
	"github.com/cocheck/cocheck/checker/internal/unoptimised"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// A run is one execution with all that watches it.
//
// It goes through phases, each with an adversary of its own, so that a pulse which was held back is let go at some
// random time. The second half of its steps is always round robin, which ends the execution or closes a fair loop
// if anything does.
type run struct {
	*execution
	runner    *Runner
	problem   method.Problem
	plan      Plan
	unmerged  bool
	adversary adversary
	judge     *judge
	loops     loopFinder

	steps []step
	// guide has the steps of the plan's guide that are still to come.
	guide []model.Step
	// The phase ends at phaseEnd steps, and the loop finder's mark moves on at nextMark, after markGap.
	phaseEnd, nextMark, markGap int
	hasLooped                   bool
	// result is nil while the run goes on.
	result *Result
}

type step struct{ channel, choice int32 }

// workBetweenPauses takes about a sixth of a millisecond.
const workBetweenPauses = 1 << 12

func (r *Runner) begin(problem method.Problem, plan Plan, source *rand.PCG, unmerged bool) *run {
	tables := r.cache.tablesFor(r.automatonOf(problem.Algorithm, unmerged), problem.Net)
	e := newExecution(r.cache, problem.Net, tables)
	begun := &run{
		execution: e,
		runner:    r,
		problem:   problem,
		plan:      plan,
		unmerged:  unmerged,
		adversary: adversary{execution: e, pool: &r.pool, source: source, random: rand.New(source)},
		judge:     newJudge(e, problem.Claims),
		loops:     loopFinder{execution: e},
		steps:     r.steps[:0],
	}
	if plan.Guide != nil {
		begun.guide = plan.Guide.Steps
	}
	return begun
}

// finish takes steps until the run has a result.
func (r *run) finish() (Result, error) {
	r.blame(r.judge.atStart())
	for r.result == nil {
		if err := r.pauseIfDue(); err != nil {
			return Result{}, err
		}
		switch taken := len(r.steps); {
		case taken >= r.phaseEnd:
			r.beginPhase()
		case taken >= r.nextMark:
			r.moveMark(2 * r.markGap)
		case len(r.guide) > 0:
			r.followGuide()
		default:
			r.takeStepsUntil(min(r.phaseEnd, r.nextMark))
		}
	}
	r.runner.steps = r.steps
	r.result.Steps = len(r.steps)
	r.result.Sent = r.sent
	r.result.Witnessed = r.judge.witnessed()
	return *r.result, nil
}

func (r *run) pauseIfDue() error {
	if r.cache.work < r.runner.pauseAt {
		return nil
	}
	r.runner.pauseAt = r.cache.work + workBetweenPauses
	r.makeRoom()
	// WebAssembly interrupts no goroutine, so without this a timeout or a progress report would never get its turn.
	runtime.Gosched()
	return r.runner.pause(r.cache.work)
}

func (r *run) beginPhase() {
	random := r.adversary.random
	taken := len(r.steps)
	half := r.plan.MaxSteps / 2
	// The last phase goes beyond the limit, so that an execution which ends right there is seen to end.
	r.phaseEnd = r.plan.MaxSteps + 1
	switch {
	case r.plan.Uniform:
		r.adversary.become((*adversary).beUniform)
	case taken >= half:
		r.adversary.become((*adversary).goRoundRobin)
	default:
		kind := kinds[random.IntN(len(kinds))]
		if r.unmerged && random.IntN(2) == 0 {
			kind = (*adversary).letPollsSucceed
		}
		r.adversary.become(kind)
		// Changing the adversary takes a look at every channel, which a phase has to be long enough to pay for.
		shortest := min(len(r.channels), half)
		r.phaseEnd = min(taken+draw.LogUniform(random, shortest, 4*half), half)
	}
	r.moveMark(len(r.channels))
}

func (r *run) moveMark(gap int) {
	r.loops.mark(len(r.steps))
	r.markGap = gap
	r.nextMark = len(r.steps) + gap
}

// takeStepsUntil is the inner loop. It also returns when a pause is due.
func (r *run) takeStepsUntil(end int) {
	limit := r.plan.MaxSteps
	if r.plan.EndsWithGuide {
		limit = 0
	}
	for r.result == nil && len(r.steps) < end && r.cache.work < r.runner.pauseAt {
		c, moves := r.adversary.next()
		if c == noChannel {
			r.end()
			return
		}
		isAtLimit := len(r.steps) >= limit
		if r.cache.someNodeMayIdle && r.mayIdleInsteadOf(c) && r.endsIdly() {
			r.meetIdleEnding(isAtLimit)
		}
		switch {
		case r.result != nil:
		case isAtLimit:
			r.stop(CutOff)
		case moves.Count == 1:
			r.takeStep(c, moves, 0)
		default:
			r.takeStep(c, moves, r.adversary.choose(r.channels[c].node, moves.Count))
		}
	}
}

// followGuide takes the guide's next step if that is possible.
func (r *run) followGuide() {
	next := r.guide[0]
	r.guide = r.guide[1:]
	r.cache.work++
	if next.Node >= len(r.nodes) || next.Port >= r.net.Degree(next.Node) {
		return
	}
	c := r.channelAt(next.Node, next.Port)
	moves := r.movesOn(c)
	switch {
	case len(r.steps) >= r.plan.MaxSteps:
		r.guide = nil
	case next.Choice < int(moves.Count):
		r.takeStep(c, moves, int32(next.Choice))
	}
}

func (r *run) takeStep(c int32, moves table.Reaction, choice int32) {
	r.take(c, moves.First+choice)
	r.steps = append(r.steps, step{c, choice})
	if r.judge.mayMindStep() {
		r.blame(r.judge.afterStep())
		if r.result != nil {
			return
		}
	}
	r.adversary.offerAfterStep()
	if r.loops.isTouched() && !r.loops.findsObstacle() {
		r.meetLoop()
	}
}

// meetIdleEnding judges a configuration in which the execution may end, but need not. Mostly the run goes on.
func (r *run) meetIdleEnding(mustEnd bool) {
	const endsOneIn = 16
	if mustEnd || r.adversary.random.IntN(endsOneIn) == 0 {
		r.end()
		return
	}
	r.blame(r.judge.atEnding())
}

// meetLoop judges the steps since the mark, which may be a fair loop.
func (r *run) meetLoop() {
	r.loops.rest()
	now := r.configuration()
	loop := r.modelSteps(r.steps[r.loops.markedAt:])
	r.cache.work += workToLearn * int64(len(loop)) * int64(len(r.nodes))
	if unoptimised.CheckLoop(r.loops.marked(), now, loop) == nil {
		r.judgeLoop()
	}
	switch {
	case r.result != nil:
	case r.hasLooped && r.isHeadingForBound(loop):
	case unoptimised.HasEnded(now):
		r.end()
	case r.hasLooped && r.adversary.random.IntN(2) == 0:
		// The other half of the runs go on, since the execution may also leave the loop.
		r.stop(Looped)
	}
}

// isHeadingForBound reports whether repeating a loop will break a bound on pulses. A fair loop that consumes a pulse
// must send one too.
func (r *run) isHeadingForBound(loop []model.Step) bool {
	consumes := func(step model.Step) bool { return step.Port != model.NoPort }
	hasBound := func(p model.Property) bool { return p.Bound != nil }
	return slices.ContainsFunc(r.problem.Claims.Properties, hasBound) && slices.ContainsFunc(loop, consumes)
}

// judgeLoop looks for a property that the fair loop since the mark violates.
func (r *run) judgeLoop() {
	r.hasLooped = true
	set := r.problem.Claims
	violated := slices.IndexFunc(set.Properties, func(p model.Property) bool { return p.Ends })
	if violated == noViolation && !slices.ContainsFunc(set.Properties, claims.JudgesLoops) {
		return
	}
	lasso := r.schedule()
	lasso.Loop = new(r.loops.markedAt)
	if violated == noViolation {
		r.cache.work += (workToLearn + workToReplayNode*int64(len(r.nodes))) * int64(len(r.steps))
		violated = violatedBy(r.problem, unoptimised.Everything(set), lasso)
	}
	if violated != noViolation {
		r.result = &Result{End: Violated, Violation: Violation{Property: violated, Schedule: lasso}}
	}
}

// violatedBy returns the one of some properties that a schedule violates on the plain model, or noViolation.
func violatedBy(problem method.Problem, watched []int, schedule results.Schedule) int {
	replay, _ := unoptimised.Replay(problem.Algorithm, problem.Net, problem.Claims, watched, schedule)
	if replay.Outcome != results.OutcomeViolated {
		return noViolation
	}
	isNamed := func(p model.Property) bool { return p.Name == replay.Trace.Property }
	return slices.IndexFunc(problem.Claims.Properties, isNamed)
}

// end ends the run in a configuration in which the execution can end.
func (r *run) end() {
	r.result = &Result{End: Ended}
	r.blame(r.judge.atEnding())
}

// stop ends the run although the execution goes on.
func (r *run) stop(end End) {
	if r.hasLooped {
		end = Looped
	}
	r.result = &Result{End: end}
}

// blame ends the run if a property is violated.
func (r *run) blame(violated int) {
	if violated != noViolation {
		r.result = &Result{End: Violated, Violation: Violation{Property: violated, Schedule: r.schedule()}}
	}
}

func (r *run) schedule() results.Schedule {
	return results.Schedule{Steps: r.modelSteps(r.steps), Unmerged: r.unmerged}
}

func (e *execution) modelSteps(steps []step) []model.Step {
	spelled := make([]model.Step, len(steps))
	for i, taken := range steps {
		spelled[i] = e.modelStep(taken)
	}
	return spelled
}

func (e *execution) modelStep(taken step) model.Step {
	at := e.channels[taken.channel]
	return model.Step{Node: int(at.node), Port: int(at.port), Choice: int(taken.choice)}
}
