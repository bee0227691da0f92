package reduced

import (
	"context"
	"errors"
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/cocheck/cocheck/checker/internal/budget"
	"github.com/cocheck/cocheck/checker/internal/method"
)

// A search solves one problem.
//
// It takes a batch of vertices from the top of a stack, has the workers expand them, and adds their chains to the
// graph in order. The graph does not change during a batch, and the size of a batch depends only on the weight of
// the one before. So the graph is the same with any number of workers.
type search struct {
	shared
	problem   method.Problem
	resources method.Resources
	plan      plan
	workers   []*worker

	stack      []vertex
	batch      []vertex
	expansions []expansion
	// nextInspection is the size of the graph at which it is next searched for an infinite execution.
	nextInspection int
	effort         effort

	findings []finding
	// firstFinal is the first final vertex, and outcome is its outcome.
	firstFinal vertex
	outcome    string
	figures    figures
}

// These end a search early.
var (
	errViolation = errors.New("a property is violated")
	errHandOver  = errors.New("the rest is left to another method")
	errMaxStates = errors.New("the limit on states is reached")
)

// run returns nil once the whole reduced space has been searched, and has no infinite path.
func (s *search) run(ctx context.Context) error {
	if s.problem.Detail >= method.Schedules {
		s.resources.Meter.Begin("exploring", 0)
	}
	if err := s.open(ctx); err != nil {
		return err
	}
	size := 1
	var weightPerVertex int64
	for len(s.stack) > 0 {
		size = min(size, len(s.stack))
		s.batch = append(s.batch[:0], s.stack[len(s.stack)-size:]...)
		s.stack = s.stack[:len(s.stack)-size]
		s.setLastLimit()
		if err := s.pace(ctx, weightPerVertex*int64(size)); err != nil {
			return err
		}
		weight := s.expandBatch(weightPerVertex*int64(size) >= s.tuning.ParallelFrom)
		if err := s.haltingError(ctx); err != nil {
			return err
		}
		if err := s.absorbBatch(); err != nil {
			return err
		}
		if err := s.inspect(ctx); err != nil {
			return err
		}
		weightPerVertex = weight/int64(size) + 1
		size = min(2*size, largestBatch, int(batchWeight/weightPerVertex)+1)
	}
	return s.countPulses(ctx)
}

// setLastLimit says how far the batch may look ahead. A long ring needs a high limit, but where the supplies rise
// for ever, each attempt runs into it. So those that give up may take about as much weight as all other work.
func (s *search) setLastLimit() {
	channels := int64(len(s.ends))
	credit := min(creditPerPair*channels*channels, mostFirstCredit) + s.visitsWeighed()/visitsPerWeight
	for _, w := range s.workers {
		// The wasted weight is part of the sum, and counts against it.
		credit -= 2 * w.wasted
	}
	affordable := credit / (creditPerLimit * int64(len(s.batch)))
	// Doubling spares the memo a new walk for each small rise.
	limit := freeLimit
	for int64(2*limit) <= affordable && limit < s.tuning.LastLimit {
		limit *= 2
	}
	for _, v := range s.batch {
		s.graph.vertices[v].lastLimit = int32(min(limit, s.tuning.LastLimit))
	}
}

// open stores the initial configuration.
func (s *search) open(ctx context.Context) error {
	w := s.workers[0]
	var sent int64
	for v := range s.nodes() {
		opened, isPossible := s.tables.open(s.problem.Net.Knowledge(v))
		if !isPossible {
			return method.ErrInexpressible
		}
		first := opened.first
		// A number shows that an earlier node of this problem has opened in the same state.
		if numbered := len(s.numbers.states); s.numbers.of(first) == uint32(numbered) {
			s.effort.closureReactions += int64(s.tuning.closureStates(int(first.degree)))
			if err := s.pace(ctx, 0); err != nil {
				return err
			}
		}
		var err error
		s.isSmall[v], err = s.tables.opensSmall(ctx, first, s.tuning)
		if err != nil {
			return err
		}
		w.present.states[v] = first
		w.send(int32(v), opened.sent)
		sent += int64(opened.sent.total)
	}
	_, hash := w.lookUp()
	s.stack = append(s.stack, s.graph.add(w.record, hash, vertexData{sent: sent, lastChannel: noChannel}))
	s.figures.states = 1
	return nil
}

// expandBatch returns the weight of the work.
func (s *search) expandBatch(inParallel bool) int64 {
	s.numbered = s.numbers.states
	s.expansions = zeroed(s.expansions, len(s.batch))
	workers := s.workers[:1]
	if inParallel && len(s.batch) > 1 {
		s.hire(min(s.resources.Workers, len(s.batch)))
		workers = s.workers
	}
	before := s.visitsWeighed()
	var taken atomic.Int64
	var others sync.WaitGroup
	for _, w := range workers[1:] {
		others.Go(func() { s.work(w, &taken) })
	}
	s.work(workers[0], &taken)
	others.Wait()
	return (s.visitsWeighed() - before) / visitsPerWeight
}

// work has a worker expand vertices of the batch until all are taken.
func (s *search) work(w *worker, taken *atomic.Int64) {
	w.chains = w.chains[:0]
	w.records = w.records[:0]
	portion := int64(len(s.batch)/64 + 1)
	for {
		end := taken.Add(portion)
		for i := end - portion; i < end; i++ {
			if i >= int64(len(s.batch)) || s.isHalted.Load() {
				return
			}
			s.expansions[i] = w.expand(s.batch[i])
		}
	}
}

func (s *search) visitsWeighed() (sum int64) {
	for _, w := range s.workers {
		sum += w.visitsWeighed()
	}
	return sum
}

// hire makes sure that so many workers are ready. Those of earlier problems lie beyond the slice's length.
func (s *search) hire(count int) {
	for i := len(s.workers); i < count; i++ {
		s.workers = slices.Grow(s.workers, 1)[:i+1]
		if s.workers[i] == nil {
			s.workers[i] = new(worker)
		}
		s.workers[i].reset(s)
	}
}

func (s *search) haltingError(ctx context.Context) error {
	if err := ctx.Err(); err != nil || !s.isHalted.Load() {
		return err
	}
	return budget.ErrExhausted
}

func (s *search) absorbBatch() error {
	for i, from := range s.batch {
		found := &s.expansions[i]
		if err := s.note(from, found); err != nil {
			return err
		}
		for _, path := range found.chains {
			if path.sent > math.MaxUint32 || len(s.graph.edges) >= mostEntries {
				return errHandOver
			}
			s.figures.transitions += path.steps
			if added := s.graph.addEdge(from, path); added != noVertex {
				s.stack = append(s.stack, added)
				s.figures.states += path.steps
				s.figures.depth = max(s.figures.depth, s.graph.vertices[added].steps)
			}
		}
	}
	// A path that goes on for ever takes hardly any memory. It has to end where its trace would not fit.
	const bytesPerStepOfTrace = 128
	if s.figures.depth > s.resources.Memory.Limit/bytesPerStepOfTrace {
		return budget.ErrExhausted
	}
	if s.resources.MaxStates > 0 && s.figures.states > s.resources.MaxStates {
		return errMaxStates
	}
	return nil
}

// inspect looks for an infinite execution whenever the graph has doubled, so as to hand over early.
func (s *search) inspect(ctx context.Context) error {
	if len(s.graph.vertices) < s.nextInspection || len(s.stack) == 0 {
		return nil
	}
	s.nextInspection = 2 * len(s.graph.vertices)
	if s.graph.isUneven {
		if _, err := s.analyse(ctx); err != nil {
			return err
		}
	}
	// Steps that have led to the same states with at least as many pulses can be repeated for ever.
	w := s.workers[0]
	newest := vertex(len(s.graph.vertices) - 1)
	w.present.read(s.graph.record(newest), s.numbers.states)
	w.origin.copyFrom(&w.present)
	for v := newest; v != 0 && !s.isHalted.Load(); {
		v = s.graph.vertices[v].from
		w.present.read(s.graph.record(v), s.numbers.states)
		if s.graph.vertices[v].steps < s.graph.vertices[newest].steps && w.origin.covers(&w.present) {
			return errHandOver
		}
	}
	return nil
}

func (s *search) analyse(ctx context.Context) (paths, error) {
	found, isAcyclic := s.graph.analyse(s.isHalted.Load)
	if err := s.haltingError(ctx); err != nil || isAcyclic {
		return found, err
	}
	return paths{}, errHandOver
}
