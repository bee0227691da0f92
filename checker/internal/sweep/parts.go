package sweep

import (
	"cmp"
	"context"
	"errors"
	"math/big"
	"slices"
	"sync"

	"github.com/cocheck/cocheck/checker/internal/budget"
	"github.com/cocheck/cocheck/checker/internal/claims"
	"github.com/cocheck/cocheck/checker/internal/method"
	"github.com/cocheck/cocheck/checker/internal/progress"
	"github.com/cocheck/cocheck/checker/internal/resume"
	"github.com/cocheck/cocheck/checker/internal/symbolic"
	"github.com/cocheck/cocheck/checker/internal/verify"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// errOneByOne says that a part is better checked without a diagram.
var errOneByOne = errors.New("the diagram costs more than the instances one by one")

// A partPool works through the parts of one block with diagrams, one on each worker.
type partPool struct {
	sweep *Sweep
	block block
	cover cover

	// The sweep's mutex guards the rest, and its record's Parts, which are these three lists together.
	waiting, givenBack []resume.Pending
	running            []*resume.Pending
	err                error
}

// solveParts leaves in the record only the parts that are to be checked one by one, unless the context ends.
func (s *Sweep) solveParts(ctx context.Context, b block, c cover) error {
	pool := &partPool{sweep: s, block: b, cover: c}
	for _, p := range s.record.Parts {
		if p.OneByOne {
			pool.givenBack = append(pool.givenBack, p)
		} else {
			pool.waiting = append(pool.waiting, p)
		}
	}
	if len(pool.waiting) > 0 && (s.options.Method == results.MethodBFS || pool.startsWithViolation(ctx)) {
		for _, p := range pool.waiting {
			p.OneByOne = true
			pool.givenBack = append(pool.givenBack, p)
		}
		pool.waiting = nil
	}
	// Halves share less than the whole, so there are only as many as keep the workers busy.
	const worthHalving = 1 << 13
	for before := 0; before < len(pool.waiting) && len(pool.waiting) < s.options.Workers && b.weight()*pool.waiting[0].Share > worthHalving; {
		before, pool.waiting = len(pool.waiting), append(pool.waiting[1:], halve(s.scope, pool.waiting[0])...)
	}
	ctx, fail := context.WithCancel(ctx)
	defer fail()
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

// startsWithViolation reports whether the sweep would stop at the block's first instance anyway.
func (pool *partPool) startsWithViolation(ctx context.Context) bool {
	if pool.sweep.options.Method == results.MethodAuto && !pool.sweep.options.KeepGoing && pool.sweep.shard == nil {
		for class := range pool.block.classes(pool.cover.symmetry) {
			check := pool.sample(ctx, class.Instance, firstSample)
			return check != nil && check.Verdict == results.Violated
		}
	}
	return false
}

func (pool *partPool) next(ctx context.Context) *resume.Pending {
	s := pool.sweep
	s.mutex.Lock()
	defer s.mutex.Unlock()
	for len(pool.waiting) == 0 && len(pool.running) > 0 && ctx.Err() == nil {
		s.changed.Wait()
	}
	if len(pool.waiting) == 0 || ctx.Err() != nil {
		return nil
	}
	p := new(pool.waiting[0])
	pool.waiting, pool.running = pool.waiting[1:], append(pool.running, p)
	return p
}

// settle records what came of a part, and returns an error that ends the sweep.
func (pool *partPool) settle(ctx context.Context, p *resume.Pending, found []*results.Sweep, err error) error {
	s := pool.sweep
	s.mutex.Lock()
	defer s.mutex.Unlock()
	defer s.changed.Broadcast()
	pool.running = slices.DeleteFunc(pool.running, func(other *resume.Pending) bool { return other == p })
	_, _, divisible := p.Part.Halves(s.scope)
	switch resists := errors.Is(err, budget.ErrExhausted) || errors.Is(err, method.ErrInexpressible); {
	case err == nil:
		for _, result := range found {
			s.record.Add(result)
		}
	case ctx.Err() != nil:
		pool.waiting = append(pool.waiting, *p)
	case resists && divisible:
		pool.waiting = append(halve(s.scope, *p), pool.waiting...)
	case resists, errors.Is(err, errOneByOne):
		p.OneByOne = true
		pool.givenBack = append(pool.givenBack, *p)
	default:
		pool.waiting, pool.err = append(pool.waiting, *p), cmp.Or(pool.err, err)
	}
	pool.publish()
	pool.err = cmp.Or(pool.err, s.saveIfDue())
	return pool.err
}

func (pool *partPool) publish() {
	parts := slices.Concat(pool.givenBack, pool.waiting)
	for _, p := range pool.running {
		parts = append(parts, resume.Pending{Part: p.Part, Share: p.Share})
	}
	pool.sweep.record.Parts = parts
	pool.sweep.estimate.partsLeft(parts)
}

func (pool *partPool) memory() int64 {
	return pool.sweep.options.SearchMemory() / int64(pool.sweep.options.Workers)
}

// solve checks a part with one diagram, and returns what there is to add to the record.
func (pool *partPool) solve(ctx context.Context, p *resume.Pending, worker int) ([]*results.Sweep, error) {
	s := pool.sweep
	if s.estimate.outgrowsMemory(pool.block, p.Share) {
		if _, _, divisible := p.Part.Halves(s.scope); divisible {
			return nil, budget.ErrExhausted
		}
	}
	if p.Sampled == 0 {
		pool.raiseBudget(ctx, p)
	}
	var spent method.Effort
	resources := method.Resources{Memory: &budget.Budget{Limit: pool.memory()}, Meter: &progress.Meter{}, Pace: func(effort method.Effort) error {
		spent = effort
		if s.estimate.working(worker, p.Share, effort); float64(effort.Work) > p.Budget {
			if pool.raiseBudget(ctx, p); float64(effort.Work) > p.Budget {
				return errOneByOne
			}
		}
		return nil
	}}
	family := method.SetProblem{Algorithm: s.algorithm, Properties: s.options.Properties, Scope: s.scope, Part: p.Part, Views: pool.cover.views}
	outcome, err := symbolic.Method{Tuning: s.options.Diagrams}.SolveSet(ctx, family, resources)
	s.estimate.finished(worker, pool.block, p.Share, spent.Work, err)
	if p.Budget -= float64(spent.Work); err != nil {
		return nil, err
	}
	s.meter.States.Add(min(results.ExactTally{States: outcome.States}.Tally().States, 1<<52))
	return pool.resultsOf(ctx, outcome)
}

// resultsOf turns the outcome of a diagram into parts for the accumulator. Each instance that it
// names is checked by itself, which gives the trace and confirms the violation.
func (pool *partPool) resultsOf(ctx context.Context, outcome method.SetOutcome) (found []*results.Sweep, err error) {
	s, copies := pool.sweep, pool.cover.copies
	tally := results.ExactTally{
		Instances: new(big.Int).Mul(outcome.Instances, copies), Checked: outcome.Instances,
		Violating: new(big.Int).Mul(outcome.Violating, copies), States: outcome.States,
	}
	whole := &results.Sweep{Scope: s.scope, Method: results.MethodSymbolic, Sizes: []results.Size{{Nodes: pool.block.nodes, Tally: tally.Tally()}}}
	for i, property := range s.options.Properties {
		status := results.Property{Name: property.Name, Status: results.StatusHolds}
		if !outcome.Proves(i) {
			status.Status = results.StatusUnknown
		} else if claims.IsVacuousWithoutEndings(property) {
			status.VacuousOn = outcome.Vacuous
		}
		whole.Properties = append(whole.Properties, status)
	}
	slices.SortFunc(outcome.Violations, s.scope.Compare)
	for _, instance := range slices.CompactFunc(outcome.Violations, func(a, b model.Instance) bool { return s.scope.Compare(a, b) == 0 }) {
		problem, _, err := s.problem(instance, method.AllFigures)
		if err != nil {
			return nil, err
		}
		check, _, err := verify.New(s.options, 1, pool.memory(), nil, &progress.Meter{}).Verify(ctx, problem, problem.NewTables(), &resume.State{})
		switch {
		case err != nil:
			return nil, err
		case check.Stop != "" && check.Stop != results.StopViolation:
			return nil, errOneByOne
		case check.Verdict != results.Violated:
			return nil, verify.Impure(s.algorithm, "a violation in a sweep was not found again on its instance")
		}
		size := big.NewInt(int64(len(pool.cover.members(s.scope, instance))))
		class := s.partOf(check, share{size.Mul(size, pool.cover.assignments), 1})
		// A sweep that goes on has counted the class with the whole part, and one that stops counts the class alone.
		if class.Method = results.MethodSymbolic; !s.options.KeepGoing {
			return []*results.Sweep{class}, nil
		}
		class.Sizes, found = nil, append(found, class)
	}
	return append(found, whole), nil
}
