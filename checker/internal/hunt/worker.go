package hunt

import (
	"context"
	"errors"
	"math/rand/v2"

	"github.com/cocheck/cocheck/checker/internal/method"
	"github.com/cocheck/cocheck/checker/internal/random"
	"github.com/cocheck/cocheck/checker/internal/verify"
	"github.com/cocheck/cocheck/model"
)

// A worker makes one run after another.
type worker struct {
	*Hunt
	ctx    context.Context
	runner *random.Runner
	// number is that of the present run.
	number int64
	// only is kept from run to run if the target has one instance.
	only *method.Problem
}

// A violation is one on an instance of a variant.
type violation struct {
	random.Violation
	variant *Variant
	problem method.Problem
	// seed is that of the run which found it.
	seed uint64
}

// errAbandoned ends a run that will not be counted.
var errAbandoned = errors.New("the run is no longer wanted")

// drawsPerRun is how often a run tries for an instance that the assumption accepts.
const drawsPerRun = 200

func newWorker(ctx context.Context, h *Hunt, memory int64) *worker {
	w := &worker{Hunt: h, ctx: ctx}
	w.runner = random.NewRunner(memory, func(int64) error { return w.pause() })
	return w
}

func (w *worker) pause() error {
	if w.Rest != nil {
		w.Rest(w.ctx)
	}
	if w.ctx.Err() != nil || !w.ledger.wants(w.number) {
		return errAbandoned
	}
	return nil
}

func (w *worker) work() {
	for {
		var more bool
		w.number, more = w.ledger.nextNumber()
		if !more {
			return
		}
		made := w.run()
		if errors.Is(made.err, errAbandoned) {
			w.ledger.abandon()
			return
		}
		w.ledger.add(w.number, made)
	}
}

func (w *worker) run() (made record) {
	source := rand.New(rand.NewPCG(w.settings.Seed, uint64(w.number)))
	for ; made.rejected < drawsPerRun; made.rejected++ {
		made.err = w.pause()
		if made.err != nil {
			return made
		}
		variant := &w.target.Variants[source.IntN(len(w.target.Variants))]
		// Rejected draws count as earlier ones, or an assumption that needs many nodes would hold up the start.
		instance := variant.Space.Instance(source, w.number+made.rejected)
		problem, assumed, err := w.problem(variant, instance)
		made.err = err
		if assumed {
			w.runOn(variant, problem, source.Uint64(), &made)
		}
		if assumed || err != nil {
			break
		}
	}
	return made
}

func (w *worker) problem(variant *Variant, instance model.Instance) (_ method.Problem, assumed bool, err error) {
	if !variant.Space.IsOneInstance() {
		return verify.NewProblemIfAssumed(variant.Algorithm, instance, variant.Properties)
	}
	if w.only == nil {
		problem, err := verify.NewProblem(variant.Algorithm, instance, variant.Properties)
		if err != nil {
			return problem, false, err
		}
		w.only = &problem
	}
	return *w.only, true, nil
}

func (w *worker) runOn(variant *Variant, problem method.Problem, seed uint64, made *record) {
	plan := random.Plan{Seed: seed, MaxSteps: w.mostSteps(), Uniform: w.settings.Uniform}
	if w.settings.MaxSteps == 0 {
		plan.MaxSteps = min(plan.MaxSteps, random.StepLimit(problem.Net, w.number))
	}
	result, err := w.runner.Run(problem, plan)
	made.err = err
	made.nodes = problem.Net.Size()
	made.end = result.End
	made.steps = result.Steps
	made.sent = result.Sent
	for _, index := range result.Witnessed {
		made.witnessed = append(made.witnessed, problem.Claims.Properties[index].Name)
	}
	if result.End == random.Violated {
		made.violation = &violation{Violation: result.Violation, variant: variant, problem: problem, seed: seed}
	}
}

// mostSteps returns the limit that no run goes beyond. It depends on all the memory, and not on a worker's.
func (h *Hunt) mostSteps() int {
	memory := h.options.SearchMemory()
	if h.settings.MaxSteps > 0 {
		return min(h.settings.MaxSteps, random.StepsThatFit(memory))
	}
	// The rare long runs are not worth keeping a few workers from working.
	const workersWithRoom = 4
	return min(random.DefaultMaxSteps, random.StepsThatFit(memory/workersWithRoom))
}
