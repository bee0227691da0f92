package checker

import (
	"context"

	"github.com/cocheck/cocheck/checker/config"
	"github.com/cocheck/cocheck/checker/internal/hunt"
	"github.com/cocheck/cocheck/checker/internal/portfolio"
	"github.com/cocheck/cocheck/checker/internal/sweep"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// Hunting adjusts [Hunt]. See [config.Hunting] for the fields.
type Hunting = config.Hunting

// Hunt runs random schedules on random instances within the bounds, and shrinks the first violation that it finds.
// The bounds may be far beyond what [Sweep] could cover, but finding nothing proves nothing.
//
// Of the options, Properties, Strict, Workers, Memory and Progress apply. If the context ends before the hunt does,
// the hunt counts as interrupted.
func Hunt(
	ctx context.Context, algorithm *model.Algorithm, bounds Bounds, hunting Hunting, options Options,
) (*results.Hunt, error) {
	reporter := &reporter{options: options}
	completed, err := verifyOptions(options, portfolio.Tuning{}, reporter).WithDefaults(algorithm)
	if err != nil {
		return nil, err
	}
	var target hunt.Target
	if hunting.Instance != nil {
		target, err = hunt.OneInstance(algorithm, *hunting.Instance, completed.Properties)
	} else {
		target, err = sweep.HuntTarget(algorithm, bounds, completed.Properties)
	}
	if err != nil {
		return nil, err
	}
	planned, err := hunt.New(target, hunting, completed)
	if err != nil {
		return nil, err
	}
	stopWatching := reporter.watch(planned.Progress)
	defer stopWatching()
	return planned.Run(ctx)
}
