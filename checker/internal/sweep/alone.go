package sweep

import (
	"context"
	"slices"

	"github.com/cocheck/cocheck/checker/internal/method"
	"github.com/cocheck/cocheck/checker/internal/resume"
	"github.com/cocheck/cocheck/checker/internal/verify"
	"github.com/cocheck/cocheck/results"
)

// checkAlone does the first job of the queue with all workers, all memory and the store. It reports whether the
// job was so large that the next one had better be done alone too.
func (s *Sweep) checkAlone(ctx context.Context) (large bool, err error) {
	if len(s.queue.jobs) == 0 && !s.queue.extend(ctx) {
		return false, nil
	}
	first := s.queue.jobs[0]
	if first.class.network != nil && first.class.joined != nil {
		return true, s.checkWholeGraph(ctx, first)
	}
	if first.class.network != nil {
		first.swept, err = s.sweepNetwork(ctx, first.class, s.options.Workers)
		if err == nil && !isInterruption(first.swept.Stop) {
			s.recordFirst()
		}
		return false, err
	}
	problem, assumed, err := s.problem(first.class.Instance, method.AllFigures)
	if err != nil {
		return false, err
	}
	if first.class.joined != nil {
		// The node's own code runs under the first numbering alone, and may reach other lines under the others.
		s.options.Doubts.RaiseOnLines()
	}
	if assumed {
		finished, err := s.checkForFiguresIfShown(ctx, first, problem)
		if err != nil || !finished {
			return false, err
		}
		_, smallStates := s.options.Portfolio.ForSmallProblems()
		large = first.check.States >= smallStates/4
	}
	s.recordFirst()
	s.recordCoverage()
	return large, s.state.FinishInstance()
}

// checkForFiguresIfShown waits for the figures of a class only if the result will show them, as that of a
// counterexample. Those can cost far more than the verdict.
func (s *Sweep) checkForFiguresIfShown(ctx context.Context, j *job, problem method.Problem) (finished bool, err error) {
	// A worker may or may not have checked the job already, which must not change the method that counts its states.
	// A search that is taken up from the store must not be thrown away for a second one.
	if s.needsTrace(j) || s.detail() >= method.AllFigures || s.state.Search != nil {
		return s.checkClassAlone(ctx, j, problem)
	}
	withoutFigures := problem
	withoutFigures.Detail = method.Schedules
	finished, err = s.checkClassAlone(ctx, j, withoutFigures)
	if err != nil || !finished || !s.needsTrace(j) {
		return finished, err
	}
	s.state.DropSearch()
	return s.checkClassAlone(ctx, j, problem)
}

// checkClassAlone gives the job its check, unless an interruption came before any violation.
func (s *Sweep) checkClassAlone(ctx context.Context, j *job, problem method.Problem) (finished bool, err error) {
	if err := s.save(); err != nil {
		return false, err
	}
	verifier := verify.New(s.options, s.options.Workers, s.options.SearchMemory(), s.state.Disk, &s.meter)
	check, _, err := verifier.Verify(ctx, problem, problem.NewTables(), s.state)
	if err != nil {
		return false, err
	}
	// An interruption that costs only some figures leaves no stop in the check, but must not reach the store.
	wasInterrupted := isInterruption(check.Stop) || ctx.Err() != nil && s.lacksFigures(check)
	if !wasInterrupted || check.Verdict == results.Violated {
		j.check = check
	}
	return !wasInterrupted, nil
}

func isInterruption(stop results.Stop) bool {
	return stop == results.StopTimeout || stop == results.StopInterrupt
}

// salvageViolation reports a violation that was found before an interruption, although
// its class or a smaller one was not finished.
func (s *Sweep) salvageViolation(ctx context.Context) error {
	i := slices.IndexFunc(s.queue.jobs, (*job).isViolated)
	if i < 0 || s.wantsOnlyPass || s.record.Counterexample != nil {
		return nil
	}
	// This is out of order, so it must not reach the store.
	onDisk := s.state
	defer func() { s.state = onDisk }()
	s.state = &resume.State{}
	s.queue.jobs = s.queue.jobs[i:]
	first := s.queue.jobs[0]
	if first.swept == nil && !hasCounterexample(first.check) {
		if err := s.findTrace(context.WithoutCancel(ctx), first); err != nil {
			return err
		}
	}
	s.recordFirst()
	return nil
}

func hasCounterexample(check *results.Check) bool {
	return slices.ContainsFunc(check.Properties, func(p results.Property) bool { return p.Trace != nil })
}

// findTrace checks a violated job again. The user is waiting for the sweep to end, so
// a class that was not finished is searched only up to its first violation.
func (s *Sweep) findTrace(ctx context.Context, j *job) error {
	problem, _, err := s.problem(j.class.Instance, method.AllFigures)
	if err != nil {
		return err
	}
	problem.KeepGoing = problem.KeepGoing && j.finished
	problem.Quick = true
	_, err = s.checkClassAlone(ctx, j, problem)
	return err
}
