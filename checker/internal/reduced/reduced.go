package reduced

import (
	"cmp"
	"context"
	"errors"
	"math"
	"sync/atomic"

	"github.com/cocheck/cocheck/checker/internal/method"
	"github.com/cocheck/cocheck/results"
)

// A Method keeps its tables, its memo and its buffers from one problem to the next.
type Method struct {
	// Tuning, if set, replaces the usual sizes.
	Tuning *Tuning

	search  search
	graph   graph
	numbers numbering
}

// Solve implements [method.Method].
func (m *Method) Solve(
	ctx context.Context, problem method.Problem, resources method.Resources,
) (method.Outcome, error) {
	plan, isPossible := planFor(problem)
	if !isPossible {
		return method.Outcome{}, method.ErrInexpressible
	}
	s := &m.search
	hadTables := s.tables != nil && s.tables.algorithm == problem.Algorithm && s.tables.rules == plan.rules
	if !hadTables {
		s.tables = nil
	}
	outcome, err := m.solve(ctx, problem, plan, resources)
	if hadTables && err == nil && m.isSuspicious() {
		// The trial has the comparisons of earlier problems too, which must have no say in the doubt about this one.
		s.tables = nil
		resources.Pace = nil
		outcome, err = m.solve(ctx, problem, plan, resources)
	}
	m.dropWhatIsLarge(resources.Memory.Limit)
	return outcome, err
}

func (m *Method) solve(
	ctx context.Context, problem method.Problem, plan plan, resources method.Resources,
) (method.Outcome, error) {
	s := m.prepare(problem, plan, resources)
	defer resources.Memory.Track(&s.effort.tracked, 0)
	isHalted := s.isHalted
	defer context.AfterFunc(ctx, func() { isHalted.Store(true) })()

	err := s.run(ctx)
	var stop results.Stop
	switch {
	case err == nil:
	case errors.Is(err, errViolation):
		stop = results.StopViolation
	case errors.Is(err, errMaxStates):
		stop = results.StopMaxStates
	case errors.Is(err, errHandOver):
		return s.handOver()
	default:
		var fault error
		stop, fault = method.StopFor(ctx, err)
		if fault != nil {
			return method.Outcome{}, fault
		}
	}
	return s.conclude(err == nil, stop), nil
}

// handOver returns the violations that have been found, if there are any.
func (s *search) handOver() (method.Outcome, error) {
	outcome := s.conclude(false, "")
	if !outcome.Refutes() {
		return method.Outcome{}, method.ErrInexpressible
	}
	return outcome, nil
}

func (m *Method) prepare(problem method.Problem, plan plan, resources method.Resources) *search {
	s := &m.search
	tuning := cmp.Or(m.Tuning, &defaultTuning)
	*s = search{
		shared: shared{
			layout: s.layout, tuning: tuning, tables: s.tables, memo: s.memo, graph: &m.graph, numbers: &m.numbers,
			isHalted: new(atomic.Bool),
		},
		problem: problem, resources: resources, plan: plan,
		workers: s.workers[:0], stack: s.stack[:0], batch: s.batch, expansions: s.expansions,
		findings: zeroed(s.findings, len(problem.Claims.Properties)),
		effort:   effort{emptyAt: tuning.TableBytes},
	}
	// The memo counts the work of a walk only once, so a search that reports its work begins with an empty one.
	if s.tables == nil || resources.Pace != nil {
		s.memo = newMemo()
	}
	if s.tables == nil {
		s.tables = newTables(problem.Algorithm, plan.rules)
		m.numbers.problem = 0
	}
	s.tables.beginEpoch()
	s.reset(problem.Net)
	m.graph.reset()
	m.numbers.reset()
	s.hire(1)
	return s
}

func (m *Method) isSuspicious() bool {
	trial := m.search.tables.trial
	return trial != nil && trial.Suspicious()
}

// dropWhatIsLarge keeps only what is small beside the memory, since no budget counts it between two problems.
func (m *Method) dropWhatIsLarge(memory int64) {
	const keptFraction = 8
	s := &m.search
	bytes := s.tables.heldBytes.Load() + s.memo.bytes.Load() + m.graph.bytes()
	isWornOut := s.tables.epoch > math.MaxInt32
	if bytes > min(s.tuning.TableBytes, memory/keptFraction) || isWornOut || m.isSuspicious() {
		*m = Method{Tuning: m.Tuning}
	}
}
