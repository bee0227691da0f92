package sweep

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"sync"

	"github.com/cocheck/cocheck/checker/internal/budget"
	"github.com/cocheck/cocheck/checker/internal/method"
	"github.com/cocheck/cocheck/checker/internal/portfolio"
	"github.com/cocheck/cocheck/checker/internal/resume"
	"github.com/cocheck/cocheck/results"
)

// errTooMuch says that a part cannot be solved as one set, but that its halves might be.
var errTooMuch = errors.New("the part is too much for one set")

// A partPool offers the parts of one block as sets, one on each worker.
type partPool struct {
	sweep   *Sweep
	block   block
	cover   cover
	preview *preview

	// The sweep's mutex guards the rest. The record's Parts are these three lists together.
	waiting, running []*openPart
	givenBack        []resume.Pending
	err              error
}

// An openPart is one that may still be solved as a set.
type openPart struct {
	resume.Pending
	allowance portfolio.Allowance
}

// solveParts leaves in the record only the parts that are to be checked one by one, unless the context ends.
func (s *Sweep) solveParts(ctx context.Context, b block, c cover) error {
	ctx, fail := context.WithCancel(ctx)
	defer fail()
	pool := &partPool{sweep: s, block: b, cover: c, preview: s.newPreview(b.classes(c.symmetry))}
	defer pool.preview.close()
	pool.fill(ctx)
	pool.halveForWorkers(ctx)

	var group sync.WaitGroup
	for worker := range s.options.Workers {
		group.Go(func() {
			for p := pool.next(ctx); p != nil; p = pool.next(ctx) {
				found, err := pool.solve(ctx, p, worker)
				if pool.settle(ctx, p, found, err) != nil {
					fail()
				}
			}
		})
	}
	group.Wait()
	pool.publish()
	return pool.err
}

// fill takes the parts from the record.
func (pool *partPool) fill(ctx context.Context) {
	methods := pool.sweep.options.Portfolio
	// A store may have been begun under another method. And no set is needed if the very first instance fails.
	needsSets := methods.InsistsOnSets() || methods.OffersSets() && !pool.preview.findsViolation(ctx, 0)
	for _, p := range pool.sweep.record.Parts {
		if needsSets && !p.OneByOne {
			pool.waiting = append(pool.waiting, &openPart{Pending: p})
		} else {
			pool.giveBack(p)
		}
	}
}

func (pool *partPool) giveBack(p resume.Pending) {
	p.OneByOne = true
	pool.givenBack = append(pool.givenBack, p)
}

// halveForWorkers makes more parts of a few large ones. Two halves take longer than the whole, so it makes no more
// than it needs.
//
// Whether a part is given back can change when it is halved, and the result says which methods were used. The
// number of workers may therefore decide only about parts that have no limit on their work. Any other large block
// is halved once, however many workers there are.
func (pool *partPool) halveForWorkers(ctx context.Context) {
	// A lighter part takes about as long as its set takes to start.
	const leastWeight = 1 << 13
	s := pool.sweep
	ownFraction := 1.0
	if s.shard != nil {
		ownFraction /= float64(s.shard.Count)
	}
	for len(pool.waiting) > 0 && pool.isDivisible(pool.waiting[0]) {
		p := pool.waiting[0]
		wantsHalves := p.Fraction > ownFraction/2 && pool.block.weight()*p.Fraction > leastWeight
		if portfolio.IsHopelessOneByOne(pool.classesIn(p) / 2) {
			s.newSchedulerForOneWorker().Assess(ctx, pool.taskFor(p))
			wantsHalves = p.allowance.IsUnlimited() && len(pool.waiting) < s.options.Workers
		}
		if !wantsHalves {
			return
		}
		pool.waiting = append(pool.waiting[1:], pool.halves(p)...)
	}
}

func (pool *partPool) isDivisible(p *openPart) bool {
	_, _, divisible := p.Part.Halves(pool.sweep.scope)
	return divisible
}

func (pool *partPool) halves(p *openPart) []*openPart {
	var halves []*openPart
	for _, pending := range halve(pool.sweep.scope, p.Pending) {
		half := &openPart{Pending: pending}
		half.allowance = p.allowance.Half(pool.classesIn(half))
		halves = append(halves, half)
	}
	return halves
}

// classesIn estimates the classes that would be checked if a part were given back.
func (pool *partPool) classesIn(p *openPart) float64 {
	return p.Fraction * pool.block.count() / float64(len(pool.cover.views))
}

// next returns a part to work on, or nil once there will be no more.
func (pool *partPool) next(ctx context.Context) *openPart {
	s := pool.sweep
	s.mutex.Lock()
	defer s.mutex.Unlock()
	// A running part may yet be halved.
	for len(pool.waiting) == 0 && len(pool.running) > 0 && ctx.Err() == nil {
		s.changed.Wait()
	}
	if len(pool.waiting) == 0 || ctx.Err() != nil {
		return nil
	}
	p := pool.waiting[0]
	pool.waiting = pool.waiting[1:]
	pool.running = append(pool.running, p)
	return p
}

// solve offers a part as one set, and returns what there is to add to the record.
func (pool *partPool) solve(ctx context.Context, p *openPart, worker int) ([]*results.Sweep, error) {
	s := pool.sweep
	if s.estimate.outgrowsMemory(pool.block, p.Fraction) && pool.isDivisible(p) {
		return nil, errTooMuch
	}
	task := pool.taskFor(p)
	task.Observe = func(effort method.Effort) error {
		s.estimate.working(worker, p.Fraction, effort)
		// All work on sets is in vain if the sweep stops at one of the block's first instances.
		workOnBlock := float64(effort.Work) / p.Fraction
		if pool.preview.findsViolation(ctx, workOnBlock/portfolio.RefuterDivisor) {
			return portfolio.ErrOneByOne
		}
		return nil
	}
	name, outcome, err := s.newSchedulerForOneWorker().SolveSet(ctx, task)
	s.estimate.finished(worker, pool.block, p.Fraction, err)
	if errors.Is(err, budget.ErrExhausted) || errors.Is(err, method.ErrInexpressible) {
		if pool.isDivisible(p) {
			return nil, errTooMuch
		}
		return nil, portfolio.ErrOneByOne
	}
	if errors.Is(err, portfolio.ErrOneByOne) && p.allowance.IsUnlimited() {
		// How far the sets get before the preview stops them depends on the workers, but the result must not.
		pool.nameMethod(name)
	}
	if err != nil {
		return nil, err
	}
	return pool.resultsOf(ctx, name, outcome)
}

// nameMethod has the result name a method, although that has not finished any instance.
func (pool *partPool) nameMethod(name results.Method) {
	s := pool.sweep
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.record.Add(&results.Sweep{Scope: s.scope, Method: name})
}

// settle records what came of a part, and returns an error that ends the sweep.
func (pool *partPool) settle(ctx context.Context, p *openPart, found []*results.Sweep, err error) error {
	s := pool.sweep
	s.mutex.Lock()
	defer s.mutex.Unlock()
	defer s.changed.Broadcast()
	pool.running = slices.DeleteFunc(pool.running, func(other *openPart) bool { return other == p })
	switch {
	case err == nil:
		for _, result := range found {
			s.record.Add(result)
		}
	case ctx.Err() != nil:
		pool.waiting = append(pool.waiting, p)
	case errors.Is(err, errTooMuch):
		pool.waiting = append(pool.halves(p), pool.waiting...)
	case errors.Is(err, portfolio.ErrOneByOne):
		pool.giveBack(p.Pending)
	default:
		pool.waiting = append(pool.waiting, p)
		pool.err = cmp.Or(pool.err, err)
	}
	pool.publish()
	pool.err = cmp.Or(pool.err, s.saveIfDue())
	return pool.err
}

// publish puts into the record all parts that it has not counted yet.
func (pool *partPool) publish() {
	parts := slices.Clone(pool.givenBack)
	for _, p := range slices.Concat(pool.waiting, pool.running) {
		parts = append(parts, p.Pending)
	}
	pool.sweep.record.Parts = parts
	pool.sweep.estimate.partsLeft(parts)
}
