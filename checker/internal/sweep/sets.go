package sweep

import (
	"context"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/cocheck/cocheck/checker/internal/budget"
	"github.com/cocheck/cocheck/checker/internal/claims"
	"github.com/cocheck/cocheck/checker/internal/method"
	"github.com/cocheck/cocheck/checker/internal/portfolio"
	"github.com/cocheck/cocheck/checker/internal/progress"
	"github.com/cocheck/cocheck/checker/internal/resume"
	"github.com/cocheck/cocheck/checker/internal/verify"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// This file turns a part into a set for the scheduler, and the set's outcome into results for the record.

func (s *Sweep) newSchedulerForOneWorker() *portfolio.Scheduler {
	means := method.Resources{Workers: 1, Memory: &budget.Budget{Limit: s.memoryPerWorker()}, Meter: &progress.Meter{}}
	return s.options.Portfolio.NewScheduler(means)
}

func (pool *partPool) taskFor(p *openPart) portfolio.SetTask {
	s := pool.sweep
	task := portfolio.SetTask{
		SetProblem: method.SetProblem{
			Algorithm:  s.algorithm,
			Properties: s.options.Properties,
			Scope:      s.scope,
			Part:       p.Part,
			Views:      pool.cover.views,
		},
		Classes:   pool.classesIn(p),
		Allowance: &p.allowance,
	}
	random := rand.New(rand.NewPCG(uint64(pool.block.nodes), uint64(len(p.Part.Required.List()))))
	for range portfolio.SamplesPerSet {
		instance, inScope := p.Part.Sample(s.scope, random)
		if !inScope {
			continue
		}
		if problem, assumed := s.sampleProblem(instance); assumed {
			task.Samples = append(task.Samples, problem)
		}
	}
	return task
}

// resultsOf turns the outcome of a set into results for the accumulator.
func (pool *partPool) resultsOf(
	ctx context.Context, name results.Method, outcome method.SetOutcome,
) ([]*results.Sweep, error) {
	s := pool.sweep
	const mostPerSet = 1 << 52 // This keeps the sum within the meter's range.
	s.meter.States.Add(min(results.ExactTally{States: outcome.States}.Tally().States, mostPerSet))

	isSame := func(a, b model.Instance) bool { return s.scope.Compare(a, b) == 0 }
	slices.SortFunc(outcome.Violations, s.scope.Compare)
	var found []*results.Sweep
	for _, instance := range slices.CompactFunc(outcome.Violations, isSame) {
		class, err := pool.confirm(ctx, instance)
		if err != nil {
			return nil, err
		}
		class.Method = name
		// A sweep that stops counts the violating class alone.
		if !s.options.KeepGoing {
			return []*results.Sweep{class}, nil
		}
		// One that goes on counts it with the whole part, and takes only the traces from here.
		class.Sizes = nil
		class.Cost = nil
		found = append(found, class)
	}
	return append(found, pool.resultOfWholePart(name, outcome)), nil
}

// confirm checks by itself an instance that a set has named as violating, which also gives the trace.
func (pool *partPool) confirm(ctx context.Context, instance model.Instance) (*results.Sweep, error) {
	s := pool.sweep
	problem, _, err := s.problem(instance, method.AllFigures)
	if err != nil {
		return nil, err
	}
	verifier := verify.New(s.options, 1, s.memoryPerWorker(), nil, &progress.Meter{})
	check, _, err := verifier.Verify(ctx, problem, problem.NewTables(), &resume.State{})
	switch {
	case err != nil:
		return nil, err
	case check.Stop != "" && check.Stop != results.StopViolation:
		return nil, portfolio.ErrOneByOne
	case check.Verdict != results.Violated:
		return nil, verify.Impure(s.algorithm, "a violation in a sweep was not found again on its instance")
	}
	size := big.NewInt(int64(len(pool.cover.members(s.scope, instance))))
	size.Mul(size, pool.cover.assignments)
	return s.resultOfClass(check, portion{size, 1}), nil
}

func (pool *partPool) resultOfWholePart(name results.Method, outcome method.SetOutcome) *results.Sweep {
	s := pool.sweep
	tally := results.ExactTally{
		Instances: new(big.Int).Mul(outcome.Instances, pool.cover.copies),
		Checked:   outcome.Instances,
		Violating: new(big.Int).Mul(outcome.Violating, pool.cover.copies),
		States:    outcome.States,
	}
	whole := &results.Sweep{Scope: s.scope, Method: name, Cost: s.costRows(outcome.Costs...)}
	whole.Sizes = []results.Size{{Nodes: pool.block.nodes, Tally: tally.Tally()}}
	for i, property := range s.options.Properties {
		status := results.Property{Name: property.Name, Status: results.StatusUnknown}
		if outcome.Proves(i) {
			status.Status = results.StatusHolds
			if claims.IsVacuousWithoutEndings(property) {
				status.VacuousOn = outcome.Vacuous
			}
		}
		whole.Properties = append(whole.Properties, status)
	}
	return whole
}
