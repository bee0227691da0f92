package portfolio

import (
	"context"
	"slices"

	"github.com/cocheck/cocheck/checker/internal/claims"
	"github.com/cocheck/cocheck/checker/internal/method"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/properties"
)

// completeFigures adds to a complete outcome the figures that its method has left out, or says why they are missing.
func (s *Scheduler) completeFigures(ctx context.Context, problem method.Problem, outcome *method.Outcome) {
	isFaultless := outcome.Findings[problem.Claims.NoError].Status == method.Proved
	if problem.Detail < method.AllFigures || outcome.Stop != "" || !isFaultless {
		return
	}
	if len(outcome.Chances) < len(problem.Algorithm.Chances) && !isListable(*outcome) {
		outcome.WhyNoChance = "they need every configuration listed, and there are too many"
	}
	wasListed := slices.ContainsFunc(keep(s.portfolio.all, lists), func(entry Entry) bool {
		return entry.Name == outcome.Method
	})
	if wasListed && lacksPulses(*outcome) {
		s.addPulses(ctx, problem, outcome)
	}
}

func lacksPulses(outcome method.Outcome) bool {
	hasFinalStates := outcome.Counts.FinalStates != nil && outcome.Counts.FinalStates.Sign() > 0
	return hasFinalStates && outcome.Pulses.Min == nil && !outcome.PulsesUnbounded
}

// addPulses asks the methods that do not list for the range of pulses. A listing method leaves that out where it
// would have to build a large graph for it alone.
func (s *Scheduler) addPulses(ctx context.Context, problem method.Problem, outcome *method.Outcome) {
	problem.Claims, _ = claims.New([]model.Property{properties.NoError()}, problem.Net) // Only a bound can fail.
	allowance := pulsesWorkPerState * outcome.Counts.States.Int64()
	for _, entry := range s.portfolio.all {
		if entry.Lists || !entry.FullFigures || !lacksPulses(*outcome) {
			continue
		}
		resources := s.ownResources(problem, s.means.Memory.Left())
		resources.Pace = func(effort method.Effort) error {
			if effort.Work > allowance {
				return errWithdrawn
			}
			return nil
		}
		figures, err := entry.New().Solve(ctx, problem, resources)
		if err == nil {
			outcome.Pulses = figures.Pulses
			outcome.PulsesUnbounded = figures.PulsesUnbounded
			outcome.Limited = outcome.Limited || figures.Limited
		}
	}
}
