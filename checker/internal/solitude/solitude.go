// Package solitude carries out the lower-bound argument of Frei, Gelles, Ghazy and
// Nolin, which rests on the pattern of pulses that an ID receives alone on a ring.
package solitude

import (
	"context"
	"errors"
	"fmt"
	"math/bits"
	"slices"
	"time"

	"github.com/emirpasic/gods/maps/treemap"

	"github.com/cocheck/cocheck/checker/internal/method"
	"github.com/cocheck/cocheck/checker/internal/plain"
	"github.com/cocheck/cocheck/checker/internal/progress"
	"github.com/cocheck/cocheck/checker/internal/verify"
	"github.com/cocheck/cocheck/internal/optionerr"
	"github.com/cocheck/cocheck/internal/words"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/properties"
	"github.com/cocheck/cocheck/results"
)

const (
	largestID = 4096
	maxSteps  = 200_000
)

// A deadEnd is a reason why the argument cannot be carried through.
type deadEnd string

func (d deadEnd) Error() string { return string(d) }

// Argue looks for a schedule on so many nodes, with IDs up to maxID, that forces the bound.
func Argue(ctx context.Context, algorithm *model.Algorithm, nodes, maxID int, meter *progress.Meter) (*results.Solitude, error) {
	began := time.Now()
	switch {
	case nodes < 1 || nodes > model.MaxNodes:
		return nil, optionerr.Errorf("%s is %d: give a number from 1 to %d", optionerr.Nodes, nodes, model.MaxNodes)
	case maxID < nodes || maxID > largestID:
		return nil, optionerr.Errorf("%s is %d: give a number from %s, which is %d, to %d", optionerr.MaxID, maxID, optionerr.Nodes, nodes, largestID)
	}
	s := &argument{ctx: ctx, algorithm: algorithm, meter: meter, result: &results.Solitude{
		Header: results.NewHeader(results.KindSolitude), Verdict: results.Holds, Algorithm: algorithm.Source,
		Nodes: nodes, MaxID: maxID, Patterns: map[int]string{}, LowerBound: nodes * (bits.Len(uint(maxID/nodes)) - 1),
		Warnings: verify.Warnings(algorithm, nil, nil),
	}}
	meter.Begin("recording patterns", int64(maxID)*int64(maxID))
	err := s.argue()
	if reason, ok := errors.AsType[deadEnd](err); ok {
		s.result.Verdict, s.result.Reason = results.Inconclusive, string(reason)
	} else if err != nil {
		return nil, err
	}
	s.result.Seconds = time.Since(began).Seconds()
	return s.result, nil
}

type argument struct {
	ctx       context.Context
	algorithm *model.Algorithm
	meter     *progress.Meter
	result    *results.Solitude
}

func (s *argument) argue() error {
	byPattern := treemap.NewWithStringComparator()
	var twins []int
	for id := 1; id <= s.result.MaxID; id++ {
		p, run, err := s.start([]int{id})
		if err == nil {
			err = s.finish(run)
		}
		if err != nil {
			return err
		}
		if run.Now.Failed() {
			run.Violates(p.Claims, []int{p.Claims.NoError}, false)
			s.result.Verdict, s.result.Reason, s.result.Trace = results.Violated, fmt.Sprintf("ID %d meets a run-time error when alone", id), run.Trace
			return nil
		}
		s.result.Patterns[id] = pattern(run.Trace)
		s.meter.Done.Store(int64(id * id)) // The work for an ID grows about in step with it.
		s.meter.States.Add(int64(len(run.Trace.Steps)))
		if twin, taken := byPattern.Get(s.result.Patterns[id]); taken && twins == nil {
			twins = []int{twin.(int), id}
		}
		byPattern.Put(s.result.Patterns[id], id)
	}
	if twins != nil {
		return s.refute(twins)
	}
	var sorted []int
	for _, id := range byPattern.Values() {
		sorted = append(sorted, id.(int))
	}
	return s.force(sorted)
}

func pattern(trace *results.Trace) string {
	var digits []byte
	for _, step := range trace.Steps {
		// A clockwise pulse arrives on port 0.
		if step.Port != model.NoPort {
			digits = append(digits, "01"[step.Port])
		}
	}
	return string(digits)
}

func (s *argument) start(ids []int) (method.Problem, *plain.Run, error) {
	instance := model.Instance{IDs: ids}
	if len(s.algorithm.Inputs) > 0 {
		instance.Inputs = slices.Repeat(s.algorithm.Inputs[:1], len(ids))
	}
	p, err := verify.NewProblem(s.algorithm, instance, []model.Property{properties.SingleLeader()})
	if err != nil {
		return p, nil, err
	}
	return p, plain.Start(s.algorithm, p.Net), nil
}

// finish runs first in, first out to the end.
func (s *argument) finish(run *plain.Run) error {
	ids, fifo := run.Trace.Instance.IDs, plain.NewFIFO(run)
	for steps := fifo.Next(); len(steps) > 0; steps = fifo.Next() {
		switch {
		case len(steps) > 1:
			return fmt.Errorf("%s has a choice to make on IDs %s: the lower bound is for deterministic algorithms", s.algorithm.Name, words.Join(ids, ","))
		case s.ctx.Err() != nil:
			return deadEnd("the run was stopped")
		case len(run.Trace.Steps) >= maxSteps:
			return deadEnd(fmt.Sprintf("on IDs %s the ring is not quiet after %d steps", words.Join(ids, ","), maxSteps))
		}
		if err := run.Take(steps[0]); err != nil {
			return verify.Impure(s.algorithm, err.Error())
		}
	}
	return nil
}

// lockstep makes the nodes of a ring receive their first pulses in rounds, each
// taking the steps that it takes alone.
func (s *argument) lockstep(ids []int, pulses int) (method.Problem, *plain.Run, error) {
	alone := make([][]model.Step, len(ids))
	for v, id := range ids {
		_, run, err := s.start([]int{id})
		if err == nil {
			err = s.finish(run)
		}
		if err != nil {
			return method.Problem{}, nil, err
		}
		alone[v] = run.Trace.Schedule().Steps
	}
	p, run, err := s.start(ids)
	follow := func(v int) {
		if err == nil && run.Take(model.Step{Node: v, Port: alone[v][0].Port}) != nil {
			err = deadEnd("a node behaves differently on a larger ring: the lower bound is for algorithms that do not know n")
		}
		alone[v] = alone[v][1:]
	}
	for round := 0; round <= pulses; round++ {
		for v := range ids {
			for len(alone[v]) > 0 && alone[v][0].Port == model.NoPort {
				follow(v)
			}
		}
		for v := 0; v < len(ids) && round < pulses; v++ {
			follow(v)
		}
	}
	return p, run, err
}

// refute puts two IDs with one pattern on a ring, where neither notices the other.
func (s *argument) refute(twins []int) error {
	s.result.IDs, s.result.Prefix = twins, s.result.Patterns[twins[0]]
	p, run, err := s.lockstep(twins, len(s.result.Prefix))
	if err != nil {
		return err
	}
	if !run.Violates(p.Claims, plain.Everything(p.Claims), true) {
		return deadEnd(fmt.Sprintf("IDs %d and %d have the same pattern, yet together they elect one leader: "+
			"the lower bound is for algorithms that do not know n and also elect a node that is alone", twins[0], twins[1]))
	}
	s.result.Verdict, s.result.Trace, s.result.Forced = results.Violated, run.Trace, run.Sent
	s.result.Reason = fmt.Sprintf("IDs %d and %d have the same pattern, so on a ring of two each behaves as if alone", twins[0], twins[1])
	return nil
}

// force builds the costly schedule. In sorted order, the patterns with the
// longest common prefix are neighbours.
func (s *argument) force(sorted []int) error {
	for i := 0; i+s.result.Nodes <= len(sorted); i++ {
		first, last, shared := s.result.Patterns[sorted[i]], s.result.Patterns[sorted[i+s.result.Nodes-1]], 0
		for shared < min(len(first), len(last)) && first[shared] == last[shared] {
			shared++
		}
		if s.result.IDs == nil || shared > len(s.result.Prefix) {
			s.result.IDs, s.result.Prefix = slices.Sorted(slices.Values(sorted[i:i+s.result.Nodes])), first[:shared]
		}
	}
	if s.result.Nodes*len(s.result.Prefix) > maxSteps {
		return deadEnd(fmt.Sprintf(optionerr.ReasonScheduleTooLong, maxSteps))
	}
	_, run, err := s.lockstep(s.result.IDs, len(s.result.Prefix))
	if err != nil {
		return err
	}
	s.result.Trace, s.result.Forced = new(*run.Trace), run.Sent
	s.result.Trace.Final = run.Now.Final()
	if s.result.Forced < s.result.LowerBound {
		s.result.Verdict, s.result.Reason = results.Violated, "the schedule sends fewer pulses than the bound"
	}
	if s.finish(run) == nil {
		s.result.Cost = &run.Sent
	}
	return nil
}
