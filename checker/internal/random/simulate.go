package random

import (
	"context"
	"math/rand/v2"

	"github.com/cocheck/cocheck/checker/internal/method"
	"github.com/cocheck/cocheck/checker/internal/unoptimised"
	"github.com/cocheck/cocheck/results"
)

// Simulate runs one execution and records each step. It returns how that ended: Violated, Ended, or CutOff by the
// limit on steps or by the context.
//
// Users keep seeds, so the execution for a seed must never change. Each step is number k of those that
// [model.Configuration.Steps] lists, or with fifo of those that [unoptimised.FIFO.Next] does, where k is the
// next random number modulo their count.
func Simulate(ctx context.Context, problem method.Problem, seed uint64, fifo bool, maxSteps int) (*results.Trace, End) {
	const memory = 3 * largestCache
	tables := newCache(memory)
	e := newExecution(tables, problem.Net, tables.tablesFor(problem.Algorithm, problem.Net))
	recorder := unoptimised.Start(problem.Algorithm, problem.Net)
	recorder.Now = &e.view
	possible := newStepIndex(e, fifo)
	judge := newJudge(e, problem.Claims)
	source := rand.NewPCG(seed, 0)
	for violated := judge.atStart(); ; {
		hasEnded := possible.isEmpty()
		if violated != noViolation || hasEnded {
			e.configuration()
			if recorder.Violates(problem.Claims, unoptimised.Everything(problem.Claims), hasEnded) {
				return recorder.Trace, Violated
			}
		}
		if hasEnded {
			return recorder.Trace, Ended
		}
		if len(recorder.Trace.Steps) >= maxSteps || ctx.Err() != nil {
			return recorder.Trace, CutOff
		}
		next := possible.pick(source.Uint64())
		sent := e.take(next.channel, e.movesOn(next.channel).First+next.choice)
		e.showNode(int(e.latest.node))
		recorder.Record(e.modelStep(next), widen(sent))
		violated = noViolation
		if judge.mayMindStep() {
			violated = judge.afterStep()
		}
		possible.updateAfter(next.channel, sent)
		e.makeRoom()
	}
}

func widen(counts []int32) []int {
	wide := make([]int, len(counts))
	for i, count := range counts {
		wide[i] = int(count)
	}
	return wide
}
