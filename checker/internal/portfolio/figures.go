package portfolio

import (
	"context"
	"math"

	"github.com/cocheck/cocheck/checker/internal/claims"
	"github.com/cocheck/cocheck/checker/internal/method"
	"github.com/cocheck/cocheck/checker/internal/progress"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/properties"
)

// completeFigures adds to a complete outcome the figures that its method has left out, or says why they are missing.
func (s *Scheduler) completeFigures(ctx context.Context, problem method.Problem, outcome *method.Outcome) {
	if problem.Detail < method.AllFigures || outcome.Stop != "" {
		return
	}
	isFaultless := outcome.Findings[problem.Claims.NoError].Status == method.Proved
	if isFaultless && len(outcome.Chances) < len(problem.Algorithm.Chances) && !isListable(*outcome) {
		outcome.WhyNoChance = "they need every configuration listed, and there are too many"
	}
	if !outcome.PulsesLeftOut {
		return
	}
	needsSecondPass := len(method.ClaimsToRecheck(problem.Claims.Properties, *outcome, problem.NewTables())) > 0
	if !needsSecondPass {
		s.means.Meter.VerdictKnown.Store(true)
	}
	isLimited := problem.LimitsFigures(needsSecondPass)
	allowance := int64(math.MaxInt64)
	if isLimited {
		allowance = method.QuickWork(0)
	}
	// The methods that do not list are usually far quicker at this, so they get the first try.
	for _, entry := range s.portfolio.all {
		if outcome.PulsesLeftOut && entry.FullFigures && !entry.Lists {
			s.addPulses(ctx, entry, problem, outcome, min(allowance, pulsesWorkPerState*outcome.Counts.States.Int64()))
		}
	}
	if lister, found := s.portfolio.lister(); found && outcome.PulsesLeftOut && !outcome.Limited {
		s.addPulses(ctx, lister, problem, outcome, allowance)
	}
	outcome.LeftOut = outcome.LeftOut || outcome.PulsesLeftOut && isLimited
}

// addPulses asks a method for the range of pulses alone, and allows it so much work. A listing method leaves that
// out at first where it would have to build a large graph for it.
func (s *Scheduler) addPulses(
	ctx context.Context, entry Entry, problem method.Problem, outcome *method.Outcome, allowance int64,
) {
	bare := *problem.Algorithm
	bare.Chances = nil
	problem.Algorithm = &bare
	problem.Claims = claims.WithoutBounds([]model.Property{properties.NoError()})
	problem.Detail = method.CostlyFigures
	resources := s.ownResources(problem, s.means.Memory.Left())
	// The configurations have been counted once already.
	resources.Meter = &progress.Meter{}
	resources.Pace = func(effort method.Effort) error {
		if effort.Work > allowance {
			return errWithdrawn
		}
		return nil
	}
	s.means.Meter.Begin("counting pulses", 0)
	figures, err := entry.New().Solve(ctx, problem, resources)
	if err != nil {
		return
	}
	outcome.Pulses = figures.Pulses
	outcome.PulsesUnbounded = figures.PulsesUnbounded
	outcome.PulsesLeftOut = figures.Limited || figures.LeftOut || figures.HandsOverFigures
	outcome.Limited = outcome.Limited || figures.Limited
}
