package reduced

import (
	"slices"

	"github.com/cocheck/cocheck/checker/internal/claims"
	"github.com/cocheck/cocheck/checker/internal/method"
	"github.com/cocheck/cocheck/internal/stepwise"
	"github.com/cocheck/cocheck/model"
)

// A plan says how the properties are decided. Each is judged on every final configuration. That is enough for
// Finally, and for an Always whose violations last, since every execution can be continued to a final
// configuration. The properties that are listed here need more.
type plan struct {
	rules
	// watched are judged on every combination of statuses. The search meets them all, because no step that may
	// change a status is then taken ahead of others.
	watched []int
	// curedByLastStep have a violation that lasts until the step in which the last running node terminates.
	// They are also judged just before that step, for each node that can take it.
	curedByLastStep []int
	// judgesChances says that an event that fails on a final configuration violates no-error. That must be
	// found even where there are too many configurations to work out the event's probability.
	judgesChances bool
}

// rules are what the properties ask of the tables.
type rules struct {
	keepsTotals     bool
	watchesStatuses bool
	// marksSilentEnds tells apart the terminated states that are reached by a move that sends nothing. Nothing can
	// wait for such a move, so it can be the last of the execution.
	marksSilentEnds bool
}

// planFor reports false if some property needs more than the reduction keeps.
func planFor(problem method.Problem) (p plan, isPossible bool) {
	set := problem.Claims
	p.judgesChances = problem.Detail >= method.AllFigures
	// Keeping totals for an event alone would change the count of final configurations.
	readsTotals := func(chance model.Chance) bool { return chance.ReadsTotals }
	if p.judgesChances && !set.ReadsTotals() && slices.ContainsFunc(set.Chances, readsTotals) {
		return plan{}, false
	}
	for i, property := range set.Properties {
		// A node's run-time error lasts, and ends the search as soon as it is met.
		persistence := stepwise.Lasts
		if property.Always != nil && i != set.NoError {
			persistence = stepwise.PersistenceOf(property.Always)
		}
		// Repeatedly and Stably can only be violated at the end, but they can fail anywhere.
		seesAll := persistence == stepwise.MayPass || property.Sometimes != nil || claims.IsTemporal(property)
		switch {
		case property.Eventually != nil, seesAll && !property.ReadsStatusOnly:
			return plan{}, false
		case seesAll:
			p.watched = append(p.watched, i)
		case persistence == stepwise.LastsUntilAllTerminate:
			p.curedByLastStep = append(p.curedByLastStep, i)
		}
	}
	p.keepsTotals = set.ReadsTotals()
	p.watchesStatuses = len(p.watched) > 0
	p.marksSilentEnds = len(p.curedByLastStep) > 0
	return p, true
}
