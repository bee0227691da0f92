// Package solitude carries out the lower-bound argument of Frei, Gelles, Ghazy and
// Nolin.
//
// The pattern of an ID is the sequence of ports on which it receives pulses when it is
// alone on a ring, such as "0011". On a larger ring, a node cannot tell that it is not
// alone for as long as all nodes' patterns agree. So two IDs with the same pattern both
// elect themselves. And if all patterns differ, some n of them still have a long common
// prefix, which forces each of n nodes to receive that many pulses.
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
	"github.com/cocheck/cocheck/checker/internal/progress"
	"github.com/cocheck/cocheck/checker/internal/unoptimised"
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
func Argue(
	ctx context.Context, algorithm *model.Algorithm, nodes, maxID int, meter *progress.Meter,
) (*results.Solitude, error) {
	began := time.Now()
	switch {
	case algorithm.Advice != nil:
		return nil, fmt.Errorf("%s is given advice, but the lower bound is for nodes that know only their IDs: "+
			"remove the parameter advice", algorithm.Name)
	case nodes < 1 || nodes > model.MaxNodes:
		return nil, optionerr.Errorf("%s is %d: give a number from 1 to %d", optionerr.Nodes, nodes, model.MaxNodes)
	case maxID < nodes || maxID > largestID:
		return nil, optionerr.Errorf("%s is %d: give a number from %s, which is %d, to %d",
			optionerr.MaxID, maxID, optionerr.Nodes, nodes, largestID)
	}
	a := &argument{ctx: ctx, algorithm: algorithm, meter: meter, result: &results.Solitude{
		Header:     results.NewHeader(results.KindSolitude),
		Verdict:    results.Holds,
		Algorithm:  algorithm.Source,
		Nodes:      nodes,
		MaxID:      maxID,
		Patterns:   map[int]string{},
		LowerBound: nodes * floorLog2(maxID/nodes),
		Warnings:   verify.Warnings(algorithm, nil, nil),
	}}
	meter.Begin("recording patterns", int64(maxID)*int64(maxID))
	err := a.argue()
	if reason, ok := errors.AsType[deadEnd](err); ok {
		a.result.Verdict = results.Inconclusive
		a.result.Reason = string(reason)
	} else if err != nil {
		return nil, err
	}
	a.result.Seconds = time.Since(began).Seconds()
	return a.result, nil
}

func floorLog2(n int) int { return bits.Len(uint(n)) - 1 }

// An argument is one call of [Argue]. Its methods fill in the result.
type argument struct {
	ctx       context.Context
	algorithm *model.Algorithm
	meter     *progress.Meter
	result    *results.Solitude
}

func (a *argument) argue() error {
	byPattern := treemap.NewWithStringComparator()
	// twins are the first two IDs that have the same pattern.
	var twins []int
	for id := 1; id <= a.result.MaxID; id++ {
		problem, run, err := a.runAlone(id)
		if err != nil {
			return err
		}
		if run.Now.Failed() {
			run.Violates(problem.Claims, []int{problem.Claims.NoError}, false)
			a.result.Verdict = results.Violated
			a.result.Reason = fmt.Sprintf("ID %d meets a run-time error when alone", id)
			a.result.Trace = run.Trace
			return nil
		}
		a.result.Patterns[id] = pattern(run.Trace)
		a.meter.Done.Store(int64(id * id)) // The work for an ID grows about in step with it.
		a.meter.States.Add(int64(len(run.Trace.Steps)))
		if twin, taken := byPattern.Get(a.result.Patterns[id]); taken && twins == nil {
			twins = []int{twin.(int), id}
		}
		byPattern.Put(a.result.Patterns[id], id)
	}
	if twins != nil {
		return a.refute(twins)
	}
	var sorted []int
	for _, id := range byPattern.Values() {
		sorted = append(sorted, id.(int))
	}
	return a.force(sorted)
}

// pattern returns the receiving ports of a trace, one digit a pulse.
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

// start begins an execution on a ring with some IDs.
func (a *argument) start(ids []int) (method.Problem, *unoptimised.Run, error) {
	instance := model.Instance{IDs: ids}
	if len(a.algorithm.Inputs) > 0 {
		instance.Inputs = slices.Repeat(a.algorithm.Inputs[:1], len(ids))
	}
	problem, err := verify.NewProblem(a.algorithm, instance, []model.Property{properties.SingleLeader()})
	if err != nil {
		return problem, nil, err
	}
	return problem, unoptimised.Start(a.algorithm, problem.Net), nil
}

// runAlone returns the whole execution of one ID on a ring of one node.
func (a *argument) runAlone(id int) (method.Problem, *unoptimised.Run, error) {
	problem, run, err := a.start([]int{id})
	if err != nil {
		return problem, nil, err
	}
	return problem, run, a.finish(run)
}

// finish takes an execution to its end, and delivers the pulses in the order in which they were sent.
func (a *argument) finish(run *unoptimised.Run) error {
	ids := run.Trace.Instance.IDs
	fifo := unoptimised.NewFIFO(run)
	for steps := fifo.Next(); len(steps) > 0; steps = fifo.Next() {
		switch {
		case len(steps) > 1:
			return fmt.Errorf("%s has a choice to make on IDs %s: the lower bound is for deterministic algorithms",
				a.algorithm.Name, words.Join(ids, ","))
		case a.ctx.Err() != nil:
			return deadEnd("the run was stopped")
		case len(run.Trace.Steps) >= maxSteps:
			const reason = "on IDs %s the ring is not quiet after %d steps"
			return deadEnd(fmt.Sprintf(reason, words.Join(ids, ","), maxSteps))
		}
		if err := run.Take(steps[0]); err != nil {
			return verify.Impure(a.algorithm, err.Error())
		}
	}
	return nil
}

// lockstep puts some IDs on a ring, and has them receive their first pulses in rounds,
// one pulse each a round. Every node takes just the steps that it takes when it is alone.
func (a *argument) lockstep(ids []int, pulses int) (method.Problem, *unoptimised.Run, error) {
	stepsAlone := make([][]model.Step, len(ids))
	for v, id := range ids {
		_, alone, err := a.runAlone(id)
		if err != nil {
			return method.Problem{}, nil, err
		}
		stepsAlone[v] = alone.Trace.Schedule().Steps
	}
	problem, run, err := a.start(ids)
	if err != nil {
		return problem, nil, err
	}
	for _, step := range inRounds(stepsAlone, pulses) {
		if err := run.Take(step); err != nil {
			return problem, nil, deadEnd("a node behaves differently on a larger ring: " +
				"the lower bound is for algorithms that do not know n")
		}
	}
	return problem, run, nil
}

// inRounds interleaves the steps of some nodes, until each has received so many pulses. Before
// each round, and after the last, every node takes its steps that consume no pulse.
func inRounds(stepsByNode [][]model.Step, pulses int) (schedule []model.Step) {
	left := slices.Clone(stepsByNode)
	takeNext := func(v int) {
		schedule = append(schedule, model.Step{Node: v, Port: left[v][0].Port})
		left[v] = left[v][1:]
	}
	takeSpontaneous := func() {
		for v := range left {
			for len(left[v]) > 0 && left[v][0].Port == model.NoPort {
				takeNext(v)
			}
		}
	}
	takeSpontaneous()
	for range pulses {
		for v := range left {
			takeNext(v)
		}
		takeSpontaneous()
	}
	return schedule
}

// refute puts two IDs with one pattern on a ring, where neither notices the other.
func (a *argument) refute(twins []int) error {
	a.result.IDs = twins
	a.result.Prefix = a.result.Patterns[twins[0]]
	problem, run, err := a.lockstep(twins, len(a.result.Prefix))
	if err != nil {
		return err
	}
	if !run.Violates(problem.Claims, unoptimised.Everything(problem.Claims), true) {
		return deadEnd(fmt.Sprintf("IDs %d and %d have the same pattern, yet together they elect one leader: "+
			"the lower bound is for algorithms that do not know n and also elect a node that is alone",
			twins[0], twins[1]))
	}
	a.result.Verdict = results.Violated
	a.result.Trace = run.Trace
	a.result.Forced = run.Sent
	a.result.Reason = fmt.Sprintf("IDs %d and %d have the same pattern, so on a ring of two each behaves as if alone",
		twins[0], twins[1])
	return nil
}

// force builds the costly schedule, on the IDs whose patterns have the longest common
// prefix. It gets all IDs in the order of their patterns, in which those are neighbours.
func (a *argument) force(sorted []int) error {
	result := a.result
	for i := 0; i+result.Nodes <= len(sorted); i++ {
		ids := sorted[i : i+result.Nodes]
		prefix := commonPrefix(result.Patterns[ids[0]], result.Patterns[ids[len(ids)-1]])
		if result.IDs == nil || len(prefix) > len(result.Prefix) {
			result.IDs = slices.Sorted(slices.Values(ids))
			result.Prefix = prefix
		}
	}
	if result.Nodes*len(result.Prefix) > maxSteps {
		return deadEnd(fmt.Sprintf(optionerr.ReasonScheduleTooLong, maxSteps))
	}
	_, run, err := a.lockstep(result.IDs, len(result.Prefix))
	if err != nil {
		return err
	}
	// The trace is copied, because the execution goes on below.
	result.Trace = new(*run.Trace)
	result.Trace.Final = run.Now.Final()
	result.Forced = run.Sent
	if result.Forced < result.LowerBound {
		result.Verdict = results.Violated
		result.Reason = "the schedule sends fewer pulses than the bound"
	}
	// The argument is complete. The cost of the whole execution is left out if that does not end.
	if err := a.finish(run); err == nil {
		result.Cost = &run.Sent
	}
	return nil
}

func commonPrefix(a, b string) string {
	length := 0
	for length < min(len(a), len(b)) && a[length] == b[length] {
		length++
	}
	return a[:length]
}
