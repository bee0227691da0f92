// Package hunt looks for a violation with random runs on random instances, and shrinks the first that it finds.
//
// Runs are numbered, and all that is random about one follows from the seed and its number. Workers take the numbers
// in turn, and a ledger adds up their records in order (ledger.go). The hunt ends with the lowest number that is
// violated, so the result does not depend on how many workers there are.
package hunt

import (
	"cmp"
	"context"
	"fmt"
	"sync"
	"sync/atomic"
	"time"

	"github.com/cocheck/cocheck/checker/config"
	"github.com/cocheck/cocheck/checker/internal/draw"
	"github.com/cocheck/cocheck/checker/internal/random"
	"github.com/cocheck/cocheck/checker/internal/verify"
	"github.com/cocheck/cocheck/internal/optionerr"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// A Target is what a hunt draws from.
type Target struct {
	Algorithm *model.Algorithm
	// Variants has one entry for each combination of the values of the constants that vary, or just one.
	Variants []Variant
	// Scope describes the instances of all variants together. It is nil for [OneInstance].
	Scope *results.Scope
}

// A Variant is an algorithm with one value for each constant, and its instances.
type Variant struct {
	Algorithm  *model.Algorithm
	Properties []model.Property
	Space      draw.Space
	// Unmet lists the algorithm's assumptions that the space goes beyond.
	Unmet []string
}

// OneInstance returns the target that has a single instance. As in a check, it is run even if the algorithm's
// assumption leaves it out.
func OneInstance(algorithm *model.Algorithm, instance model.Instance, properties []model.Property) (Target, error) {
	problem, err := verify.NewProblem(algorithm, instance, properties)
	if err != nil {
		return Target{}, err
	}
	only := Variant{
		Algorithm:  algorithm,
		Properties: properties,
		Space:      draw.Only(instance),
		Unmet:      algorithm.Warnings(problem.Net),
	}
	return Target{Algorithm: algorithm, Variants: []Variant{only}}, nil
}

// A Hunt is ready to run.
type Hunt struct {
	// Rest, if set, is called between short stretches of work until a violation is found. It may wait.
	Rest func(ctx context.Context)

	target   Target
	settings config.Hunting
	options  verify.Options
	ledger   *ledger
	began    time.Time
	// isShrinking is for the progress, which another goroutine asks for.
	isShrinking atomic.Bool
}

// New validates the settings. The options must have their defaults.
func New(target Target, settings config.Hunting, options verify.Options) (*Hunt, error) {
	const negative = "%s is %v: give a positive number"
	switch {
	case settings.Runs < 0:
		return nil, optionerr.Errorf(negative, optionerr.Field("Runs"), settings.Runs)
	case settings.Duration < 0:
		return nil, fmt.Errorf(negative, "Duration", settings.Duration)
	case settings.MaxSteps < 0:
		return nil, optionerr.Errorf(negative, optionerr.Field("MaxSteps"), settings.MaxSteps)
	}
	if settings.Runs == 0 {
		settings.Duration = cmp.Or(settings.Duration, config.DefaultHuntDuration)
	}
	h := &Hunt{target: target, settings: settings, options: options, began: time.Now()}
	h.ledger = newLedger(settings.Runs)
	return h, nil
}

// Run hunts. It may be called once.
func (h *Hunt) Run(ctx context.Context) (*results.Hunt, error) {
	stop := h.search(ctx)
	last := h.ledger.close()
	if last != nil && last.err != nil {
		return nil, last.err
	}
	var counterexample *results.Check
	if last != nil {
		h.isShrinking.Store(true)
		var err error
		counterexample, err = h.shrink(ctx, *last.violation)
		if err != nil {
			return nil, err
		}
		stop = results.StopViolation
	}
	return h.result(stop, last, counterexample), nil
}

// search has the workers make their runs, and returns what cut them short, if anything did.
func (h *Hunt) search(ctx context.Context) results.Stop {
	timed := ctx
	if h.settings.Duration > 0 {
		var cancel context.CancelFunc
		timed, cancel = context.WithTimeout(ctx, h.settings.Duration)
		defer cancel()
	}
	workers, memory := h.divideMemory()
	var running sync.WaitGroup
	for range workers {
		running.Go(func() { newWorker(timed, h, memory).work() })
	}
	running.Wait()
	switch {
	case h.ledger.hasAllRuns():
		return ""
	case ctx.Err() != nil:
		return results.StopInterrupt
	}
	return results.StopTimeout
}

// divideMemory returns how many workers there are and what each may use. It has fewer work rather than have them cut
// their runs off earlier, which would change the result.
func (h *Hunt) divideMemory() (workers int, each int64) {
	all := h.options.SearchMemory()
	workers = h.options.Workers
	for workers > 1 && random.StepsThatFit(all/int64(workers)) < h.mostSteps() {
		workers--
	}
	return workers, all / int64(workers)
}

// Progress may be called while [Hunt.Run] is running.
func (h *Hunt) Progress() config.Progress {
	progress := config.Progress{Phase: "hunting"}
	progress.Runs, progress.Steps = h.ledger.counts()
	if h.isShrinking.Load() {
		progress.Phase = "shrinking a violation"
		return progress
	}
	const units = 1_000_000
	var fraction float64
	if h.settings.Runs > 0 {
		fraction = float64(progress.Runs) / float64(h.settings.Runs)
	}
	if h.settings.Duration > 0 {
		fraction = max(fraction, float64(time.Since(h.began))/float64(h.settings.Duration))
	}
	progress.Done = int64(units * min(fraction, 1))
	progress.Total = units
	return progress
}
