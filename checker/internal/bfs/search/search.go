package search

import (
	"context"
	"errors"
	"slices"

	"github.com/cocheck/cocheck/checker/internal/bfs/packed"
	"github.com/cocheck/cocheck/checker/internal/claims"
	"github.com/cocheck/cocheck/checker/internal/method"
	"github.com/cocheck/cocheck/checker/internal/table"
	"github.com/cocheck/cocheck/results"
)

// ErrLevelsForgotten ends a search that has been forgetting old levels, once its tables show that
// a configuration may be on several levels. A new search on the same tables keeps every level.
var ErrLevelsForgotten = errors.New("the search has to keep every level")

// ErrProbeDue pauses a search between two levels, each time that it has grown fourfold. The caller
// can then look for what no single level shows, such as a cycle, and calls Run again to go on.
var ErrProbeDue = errors.New("the search is due for a probe")

// A Search explores one instance, once. While workers run, they change only the partitions
// of the buffers and of visited, and each partition has one owner at a time.
type Search struct {
	// Summary is for the caller to read between calls.
	Summary Summary
	Machine *packed.Machine

	engine    *Engine
	claims    *claims.Set
	keepGoing bool
	maxStates int64
	plan      plan

	// frontier is the level to expand next. It has frontierSize records, copies included.
	frontier     *buffer
	frontierSize int64
	// While a level is expanded, successors takes the next level, and waiting takes
	// the postponed records. Both are empty between levels.
	successors, waiting *buffer
	// visited has a set for each partition if every level is kept.
	visited []visitedSet

	// usedBits is the bitwise or of all records made in the current layout. It tells how wide the fields must be.
	usedBits []uint64
	// machineBytes is the size of the machine and its tables as the budget last heard it.
	machineBytes int64
	checkpoints  checkpointer
	pacer        pacer
}

// New prepares a search. The engine's previous search must be over. The new one
// takes over its memory, but nothing that it has found out.
func (e *Engine) New(problem method.Problem, resources method.Resources) *Search {
	var previous *packed.Machine
	if last := e.workers[0].search; last != nil {
		previous = last.Machine
	}
	s := &Search{
		Machine:     packed.New(problem.Net, resources.Tables, previous),
		engine:      e,
		claims:      problem.Claims,
		keepGoing:   problem.KeepGoing,
		maxStates:   resources.MaxStates,
		frontier:    &buffer{},
		successors:  &buffer{},
		waiting:     &buffer{},
		checkpoints: checkpointer{commit: resources.Commit},
		pacer:       pacer{pace: resources.Pace},
	}
	s.plan.openingSends = s.Machine.OpeningSends()
	e.failed.Store(false)
	for _, w := range e.workers {
		w.search = s
		w.err = nil
		w.evaluation = evaluation{}
		w.expansion = expansion{batchScratch: w.expansion.batchScratch}
	}
	return s
}

// Run explores until the space is exhausted, there is a reason to stop, or a probe is due. The stop
// is empty if the space is exhausted. With a store, it makes checkpoints on the way and at the end.
func (s *Search) Run(ctx context.Context) (results.Stop, error) {
	graceful, release := s.withGrace(ctx)
	defer release()
	if s.Summary.Findings == nil {
		if err := s.begin(); err != nil {
			return "", err
		}
	}
	for {
		if !s.Summary.KeepsAll && s.stepsVary() {
			return "", ErrLevelsForgotten
		}
		if stop, over := s.isOver(); over {
			return stop, s.finish(ctx, stop)
		}
		if ctx.Err() != nil {
			if err := s.lastCheckpoint(ctx); err != nil {
				return "", err
			}
			return "", ctx.Err()
		}
		if s.Summary.States >= s.Summary.NextProbe {
			s.Summary.NextProbe = 4 * s.Summary.States
			return "", ErrProbeDue
		}
		if err := s.advance(graceful); err != nil {
			return "", err
		}
	}
}

// advance takes the search one level further.
func (s *Search) advance(ctx context.Context) error {
	if err := s.paceLevel(); err != nil {
		return err
	}
	if err := s.checkpointIfDue(ctx); err != nil {
		return err
	}
	return s.expandLevel(ctx)
}

// finish ends a search that is over.
func (s *Search) finish(ctx context.Context, stop results.Stop) (err error) {
	// A checkpoint is worth its time if a higher limit can take the search further, or if a
	// long analysis of the graph may follow. Otherwise the result is about to replace it.
	if s.engine.store != nil && (stop == results.StopMaxStates || !s.Acyclic() || s.MayIdle()) {
		err = s.lastCheckpoint(ctx)
	}
	// An inconclusive result reports the last level that was within the limit.
	if stop == results.StopMaxStates && !s.Summary.Violated() {
		s.Summary.Tally = s.Summary.Previous
	}
	return err
}

// isOver reports whether the search should expand no further level, and why.
func (s *Search) isOver() (stop results.Stop, over bool) {
	overLimit := s.maxStates > 0 && s.Summary.States > s.maxStates
	// KeepGoing cannot exhaust an infinite space, so it ends once there is nothing left to refute.
	violationEnds := !s.keepGoing || s.Summary.Infinite && s.allViolated()
	// Steps that lead back to earlier levels may or may not leave records in the frontier, depending on their
	// sleep sets. So a search stops at a violation whenever its level has any step, as every method can tell.
	lastLevelHasSteps := s.Summary.Transitions > s.Summary.Previous.Transitions
	switch {
	case s.Summary.Violated() && !s.keepGoing && lastLevelHasSteps:
		return results.StopViolation, true
	case s.frontierSize == 0 && !overLimit:
		return "", true
	case s.Summary.Violated() && violationEnds:
		return results.StopViolation, true
	case overLimit:
		return results.StopMaxStates, true
	}
	return "", false
}

func (s *Search) allViolated() bool {
	for i, finding := range s.Summary.Findings[:s.claims.Listed] {
		if !finding.Violated && i != s.claims.NoError {
			return false
		}
	}
	return true
}

// stepsVary reports whether some node can reach one local state in different numbers of steps.
// If none can, each configuration is on only one level.
func (s *Search) stepsVary() bool {
	return slices.ContainsFunc(s.Machine.Tables, func(t *table.Table) bool { return t.StepsVary })
}

// begin starts at the initial configuration.
func (s *Search) begin() error {
	// A space with fewer states than this is finished before the first probe.
	const firstProbe = 1 << 12
	s.Summary = Summary{
		Tally:     Tally{Depth: -1},
		KeepsAll:  s.stepsVary(),
		NextProbe: firstProbe,
		Findings:  make([]Finding, len(s.claims.Properties)),
	}
	s.watchUndecided()
	if err := s.Machine.Update(nil); err != nil {
		return err
	}
	initial := s.Machine.Initial()
	s.usedBits = slices.Clone(initial)
	if s.Summary.KeepsAll {
		s.visited = make([]visitedSet, 1)
	}
	w := s.engine.workers[0]
	s.frontier.reuse(s.engine, s.Machine.Width, 0, false)
	writer := s.frontier.writer(w)
	w.put(&writer, initial)
	s.frontierSize = 1
	return w.err
}

// Release frees every record. The machine stays, for traces and liveness.
func (s *Search) Release() {
	w := s.engine.workers[0]
	for _, b := range []*buffer{s.frontier, s.successors, s.waiting} {
		w.empty(b)
	}
	for i := range s.visited {
		w.forget(&s.visited[i])
	}
	s.visited = nil
	for _, w := range s.engine.workers {
		w.reportProgress()
	}
}

// Close returns the machine's memory to the budget.
func (s *Search) Close() { s.engine.budget.Track(&s.machineBytes, 0) }

// Abandon closes a search that another is to replace. It drops what the search
// has stored, and takes its states off the progress meter.
func (s *Search) Abandon() {
	s.Release()
	s.Close()
	s.engine.meter.States.Add(-s.Summary.States)
	if s.checkpoints.reactions.Frames > 0 {
		s.engine.store.Drop(&s.checkpoints.reactions)
	}
}
