package portfolio

import (
	"context"
	"errors"
	"slices"
	"sync"

	"github.com/cocheck/cocheck/checker/internal/method"
	"github.com/cocheck/cocheck/checker/internal/progress"
)

// A race runs some methods side by side, each on a goroutine of its own.
//
// In each round, every runner gets a further allowance of work. The round is over when each has announced more
// work than it is allowed, waits for memory, or has returned. Only then does the scheduler look at the runners, so
// what it sees does not depend on which of them was faster in real time.
type race struct {
	// mutex guards the runners. The scheduler holds it except while it waits for a round to end.
	mutex   sync.Mutex
	changed *sync.Cond
	// cores has one slot for each worker. A runner takes one while it computes.
	cores      chan struct{}
	goroutines sync.WaitGroup

	// runners are those still in the race, in the order of the list.
	runners []*runner
	// clock adds up the lengths of the rounds so far. It counts work, not time.
	clock int64
	// verdictAt is the clock at which the verdict became known, or zero.
	verdictAt int64
	// memory is the bytes that the runners have between them. A runner's room is what it may hold of that.
	memory int64
}

// timing says how long the rounds of a race are, in work.
type timing struct {
	// headStart is the length of the first round, in which the first runner is alone.
	headStart     int64
	shortestRound int64
	// end, unless it is zero, is the clock at which the race is given up.
	end int64
}

// race runs until no runner is left that could add to the knowledge.
func (s *Scheduler) race(ctx context.Context, runners []*runner, known *knowledge, timing timing) error {
	if len(runners) == 1 {
		// A sweep has millions of tiny problems, so a method without a rival runs without goroutine or pacer.
		outcome, err := runners[0].solve(ctx, nil)
		return known.add(runners[0].Entry, outcome, err)
	}
	r := &race{runners: runners, memory: s.means.Memory.Left(), cores: make(chan struct{}, s.means.Workers)}
	r.changed = sync.NewCond(&r.mutex)
	defer r.goroutines.Wait()
	r.mutex.Lock()
	defer r.mutex.Unlock()
	defer r.withdraw(func(*runner) bool { return true })

	// A method that only refutes would go on for ever where nothing is violated, so it never runs on alone.
	for slices.ContainsFunc(r.runners, (*runner).proves) && (timing.end == 0 || r.clock < timing.end) {
		r.beginRound(ctx, timing)
		for slices.ContainsFunc(r.runners, (*runner).isBusy) {
			r.changed.Wait()
		}
		if err := r.collectReports(known); err != nil {
			return err
		}
		r.noteVerdict(known, s.means.Meter)
		r.withdrawUseless(ctx, known)
	}
	return nil
}

// beginRound deals out work and memory, and starts the runners whose time has come.
func (r *race) beginRound(ctx context.Context, timing timing) {
	isFirst := r.clock == 0
	length := max(timing.shortestRound, r.clock/roundsPerDoubling)
	if isFirst {
		length = timing.headStart
	}
	r.clock += length
	for i, runner := range r.runners {
		mayJoin := (i == 0 || !isFirst) && (runner.joins == nil || runner.joins(r.clock, r.knownStates()))
		if !runner.hasStarted() && mayJoin {
			r.start(ctx, runner)
		}
		if runner.hasStarted() {
			runner.allowance += r.workFor(runner, length)
			runner.room = r.roomFor(runner)
			runner.waitsForRoom = false
		}
	}
	r.changed.Broadcast()
}

// knownStates returns the most configurations that any runner has shown the space to have.
func (r *race) knownStates() float64 {
	var most float64
	for _, runner := range r.runners {
		most = max(most, runner.effort.States)
	}
	return most
}

// isOutOfReach reports whether a runner lists configurations, and the space has far more than it could list.
func (r *race) isOutOfReach(runner *runner) bool {
	return runner.Lists && r.knownStates() > outOfReach*float64(r.clock)
}

// canOnlyRefute reports whether a runner is treated, for now, as one that has no hope of proving anything.
func (r *race) canOnlyRefute(runner *runner) bool {
	return !runner.Proves || r.isOutOfReach(runner) && r.clock < earlyWork
}

func (r *race) workFor(runner *runner, roundLength int64) int64 {
	if r.canOnlyRefute(runner) {
		return roundLength / RefuterDivisor
	}
	if runner.isFallback {
		return roundLength / fallbackDivisor
	}
	return roundLength
}

// roomFor returns the memory that a runner may hold in this round.
func (r *race) roomFor(runner *runner) int64 {
	var fixedBytes, sharers int64
	var hasFixed bool
	for _, other := range r.runners {
		if other.FixedMemory {
			hasFixed = true
			fixedBytes += other.effort.Bytes
		} else if other.Proves {
			sharers++
		}
	}
	switch {
	case runner.FixedMemory, !runner.Proves, !hasFixed && sharers == 1:
		// Its own budget is the only limit, and it finds out by itself when that is reached.
		return unlimitedRoom
	case !hasFixed:
		return r.memory / sharers
	}
	room := leastRoom + roomPerWork*r.clock
	if r.canOnlyRefute(runner) {
		room = leastRoom
	} else if r.isOutOfReach(runner) {
		// It can only hope for a shallow violation, which is not worth more than twice what the fixed ones hold.
		room = leastRoom + 2*fixedBytes
	}
	rest := int64((1 - fixedMemoryFraction) * float64(r.memory))
	return min(room, rest/sharers)
}

// collectReports takes the outcomes of the runners that have finished within their allowance. One that has
// returned after more work than that is not looked at yet, since on a slower machine it would still be running.
func (r *race) collectReports(known *knowledge) error {
	for _, runner := range r.runners {
		if runner.hasFinished() {
			runner.reported = true
			if err := known.add(runner.Entry, runner.outcome, runner.err); err != nil {
				return err
			}
		}
	}
	r.withdraw((*runner).hasFinished)
	return nil
}

// noteVerdict tells the user once the verdict is known, and ends the wait for figures that a quick problem allows.
func (r *race) noteVerdict(known *knowledge, meter *progress.Meter) {
	outcome := known.outcome()
	if r.verdictAt == 0 && known.decides(outcome) {
		r.verdictAt = r.clock
		// Where cycles remain, a proof may need a second pass.
		awaitsWarnings := known.problem.Strict && outcome.WarningsInDoubt
		isFinal := outcome.Refutes() || outcome.NoCycles && !awaitsWarnings
		if isFinal && known.problem.Detail >= method.AllFigures {
			meter.VerdictKnown.Store(true)
		}
	}
	if known.problem.Quick && r.verdictAt > 0 && r.clock >= r.verdictAt+method.QuickWork(r.verdictAt) {
		known.waitsForFigures = false
		known.hasGivenUpFigures = true
	}
}

// withdrawUseless leaves only the runners that could still add something.
func (r *race) withdrawUseless(ctx context.Context, known *knowledge) {
	for _, runner := range r.runners {
		known.infinite = known.infinite || runner.effort.Infinite
	}
	r.withdraw(func(runner *runner) bool {
		isTooLate := !runner.hasStarted() && ctx.Err() != nil
		return isTooLate || !known.wants(runner.Entry)
	})
	// If all that could prove wait for memory, and the next round would bring no more, the first has to give way.
	canGoOn := func(runner *runner) bool { return runner.Proves && !runner.waitsForRoom }
	first := slices.IndexFunc(r.runners, (*runner).proves)
	if first >= 0 && !slices.ContainsFunc(r.runners, canGoOn) && r.runners[first].room == r.roomFor(r.runners[first]) {
		givesWay := r.runners[first]
		r.withdraw(func(runner *runner) bool { return runner == givesWay })
	}
}

// withdraw takes some runners out of the race. What they have not reported yet is never looked at.
func (r *race) withdraw(leaves func(*runner) bool) {
	var staying []*runner
	for _, runner := range r.runners {
		if !leaves(runner) {
			staying = append(staying, runner)
		} else if runner.hasStarted() {
			runner.withdrawn = true
			runner.cancel()
		}
	}
	r.runners = staying
	r.changed.Broadcast()
}

// errWithdrawn ends a method whose answer is no longer wanted.
var errWithdrawn = errors.New("the method's answer is no longer wanted")

func (r *race) start(ctx context.Context, runner *runner) {
	ctx, runner.cancel = context.WithCancel(ctx)
	r.goroutines.Go(func() {
		r.cores <- struct{}{}
		outcome, err := runner.solve(ctx, func(effort method.Effort) error { return r.pace(runner, effort) })
		<-r.cores

		r.mutex.Lock()
		defer r.mutex.Unlock()
		runner.returned = true
		runner.outcome = outcome
		runner.err = err
		r.changed.Broadcast()
	})
}

// pace is called by a runner before its next piece of work, and returns once it may do that.
func (r *race) pace(runner *runner, effort method.Effort) error {
	r.mutex.Lock()
	hasWaited := false
	for !r.admit(runner, effort) {
		if !hasWaited {
			<-r.cores
			hasWaited = true
		}
		r.changed.Wait()
	}
	withdrawn := runner.withdrawn
	r.mutex.Unlock()

	if hasWaited {
		r.cores <- struct{}{}
	}
	if withdrawn {
		return errWithdrawn
	}
	return nil
}

// admit reports whether a runner may go on. A piece of work may be larger than what is left of the allowance: the
// runner then does it at once, and makes up for it by sitting out some rounds.
func (r *race) admit(runner *runner, effort method.Effort) bool {
	if runner.withdrawn {
		return true
	}
	if !runner.isBusy() {
		return false
	}
	runner.effort = effort
	runner.waitsForRoom = effort.Bytes > runner.room
	if !runner.waitsForRoom {
		runner.announced = max(runner.announced, effort.Work)
	}
	if !runner.isBusy() {
		r.changed.Broadcast()
	}
	return !runner.waitsForRoom
}
