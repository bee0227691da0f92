package search

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/cocheck/cocheck/checker/internal/bfs/packed"
	"github.com/cocheck/cocheck/checker/internal/claims"
	"github.com/cocheck/cocheck/checker/internal/method"
	"github.com/cocheck/cocheck/checker/internal/table"
	"github.com/cocheck/cocheck/results"
)

var errOtherWorker = errors.New("another worker failed")

// ErrLevelsForgotten ends a search whose tables turn out to let a configuration
// recur on a level that it has forgotten. A new search on them keeps every level.
var ErrLevelsForgotten = errors.New("the search has to keep every level")

// ErrProbeDue pauses a search between two levels, at sizes that grow geometrically,
// so that the caller can look for what no single level shows. Run then goes on.
var ErrProbeDue = errors.New("the search is due for a probe")

// A Search explores one instance, once. While workers run, all of it is read-only
// but the partitions of its buffers and of visited, each of which has one owner.
type Search struct {
	// Summary is for the caller to read between calls.
	Summary Summary
	Machine *packed.Machine

	engine    *Engine
	claims    *claims.Set
	keepGoing bool
	maxStates int64
	plan      plan
	// frontier is the next level to expand, and spare and waiting are empty between levels.
	frontier, spare, waiting *buffer
	frontierSize             int64
	// visited has every configuration so far, once old levels have to be kept.
	visited []shard
	// used is the union of the records made in the current layout, which tells how wide fields must be.
	used         []uint64
	machineBytes int64
	log          checkpointLog
	pacer        pacer
}

// New prepares a search. Of the one before, it takes over memory and nothing else.
// The engine's previous search must be over.
func (e *Engine) New(problem method.Problem, resources method.Resources) *Search {
	var previous *packed.Machine
	if last := e.workers[0].search; last != nil {
		previous = last.Machine
	}
	s := &Search{
		Machine: packed.New(problem.Net, resources.Tables, previous), engine: e, claims: problem.Claims,
		keepGoing: problem.KeepGoing, maxStates: resources.MaxStates, log: checkpointLog{commit: resources.Commit},
		frontier: &buffer{}, spare: &buffer{}, waiting: &buffer{}, pacer: pacer{pace: resources.Pace},
	}
	s.plan.openingSends = s.Machine.OpeningSends()
	e.failed.Store(false)
	for _, w := range e.workers {
		w.search, w.err, w.evaluation = s, nil, evaluation{}
		w.expansion = expansion{enabled: w.expansion.enabled, candidates: w.expansion.candidates, steps: w.expansion.steps}
	}
	return s
}

// Run explores until the space is exhausted, there is a reason to stop, or a probe
// is due. With a store, it makes checkpoints on the way and at the end.
func (s *Search) Run(ctx context.Context) (results.Stop, error) {
	graceful, release := s.withGrace(ctx)
	defer release()
	var err error
	if s.Summary.Findings == nil {
		err = s.begin()
	}
	for err == nil {
		if !s.Summary.KeepsAll && s.stepsVary() {
			return "", ErrLevelsForgotten
		}
		if stop, over := s.verdictReached(); over || ctx.Err() != nil {
			if err = s.checkpointAtEnd(graceful, stop, over); !over {
				return "", cmp.Or(err, ctx.Err())
			}
			if stop == results.StopMaxStates && !s.Summary.Violated() {
				s.Summary.Tally = s.Summary.Previous
			}
			return stop, err
		}
		if s.Summary.States >= s.Summary.NextProbe {
			s.Summary.NextProbe = 4 * s.Summary.States
			return "", ErrProbeDue
		}
		if err = s.paceLevel(); err != nil {
			break
		}
		if err = s.checkpointIfDue(graceful); err == nil {
			err = s.expandLevel(graceful)
		}
	}
	return "", err
}

func (s *Search) verdictReached() (stop results.Stop, over bool) {
	overLimit := s.maxStates > 0 && s.Summary.States > s.maxStates
	switch {
	case s.frontierSize == 0 && !overLimit:
		return "", true
	case s.Summary.Violated() && (!s.keepGoing || s.Summary.Infinite && s.allViolated()):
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

func (s *Search) stepsVary() bool {
	return slices.ContainsFunc(s.Machine.Tables, func(t *table.Table) bool { return t.StepsVary })
}

// begin starts at the initial configuration.
func (s *Search) begin() error {
	// The results for spaces smaller than this owe nothing to probes.
	const firstProbe = 1 << 12
	s.Summary = Summary{
		KeepsAll: s.stepsVary(), Findings: make([]Finding, len(s.claims.Properties)), NextProbe: firstProbe,
		Tally: Tally{Depth: -1},
	}
	s.watchUndecided()
	if err := s.Machine.Update(nil); err != nil {
		return err
	}
	initial := s.Machine.Initial()
	s.used = slices.Clone(initial)
	if s.Summary.KeepsAll {
		s.visited = make([]shard, 1)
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
	for _, b := range []*buffer{s.frontier, s.spare, s.waiting} {
		w.empty(b)
	}
	for i := range s.visited {
		w.forget(&s.visited[i])
	}
	s.visited = nil
	for _, w := range s.engine.workers {
		w.report()
	}
}

// Close returns the machine's memory to the budget.
func (s *Search) Close() { s.engine.budget.Track(&s.machineBytes, 0) }

// Abandon closes a search that another is to replace, and takes back what it has stored and reported.
func (s *Search) Abandon() {
	s.Release()
	s.Close()
	s.engine.meter.States.Add(-s.Summary.States)
	if s.log.reactions.Frames > 0 {
		s.engine.store.Drop(&s.log.reactions)
	}
}
