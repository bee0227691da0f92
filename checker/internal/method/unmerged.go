package method

import (
	"github.com/cocheck/cocheck/checker/internal/claims"
	"github.com/cocheck/cocheck/checker/internal/table"
	"github.com/cocheck/cocheck/model"
)

// Every method first explores a script with each polling loop merged into one state: see [model.Merged].
// That state listens on all the ports that the loop polls, so it is owed a delivery on each of them. The
// real code may be owed less. In
//
//	if recv(0): send(1)
//	elif recv(1): return
//
// a busy port 0 can starve port 1 for ever, and merging makes that fair execution look unfair.
//
// So a claim about loops that the first pass proves may need a second pass, in which every failed poll is
// a step. The second pass only adds violations of those claims. All else that the first pass has found
// stands. This file has the rule, for one instance and for a set of them alike.

// ClaimsToRecheck lists the properties whose proof in a first pass needs a second one. The tables are
// those of the first pass, and need not have more than the opening states.
func ClaimsToRecheck(properties []model.Property, first Outcome, tables []table.Node) (indexes []int) {
	for i, finding := range first.Findings {
		if finding.Status == Proved && claims.JudgesLoops(properties[i]) {
			indexes = append(indexes, i)
		}
	}
	if len(indexes) == 0 || first.NoCycles || !table.AnyMerged(tables) {
		return nil
	}
	if first.Tables != nil && !table.MayStarve(first.Tables) {
		return nil
	}
	return indexes
}

// LoopClaims returns what a second pass has to decide of the properties with some indexes.
// The answer for indexes[k] is that of loopClaims[places[k]]. Properties that claim no more
// about loops than that executions end, such as termination and quiescence, share one place.
func LoopClaims(properties []model.Property, indexes []int) (loopClaims []model.Property, places []int) {
	placeOfEnds := -1
	for _, i := range indexes {
		if claims.IsTemporal(properties[i]) {
			places = append(places, len(loopClaims))
			loopClaims = append(loopClaims, claims.AboutLoops(properties[i]))
			continue
		}
		if placeOfEnds < 0 {
			placeOfEnds = len(loopClaims)
			loopClaims = append(loopClaims, model.Property{Name: "ends", Ends: true})
		}
		places = append(places, placeOfEnds)
	}
	return loopClaims, places
}

// Unmerged returns the problem of the second pass for some properties, and their places as [LoopClaims] does.
func (p Problem) Unmerged(indexes []int) (second Problem, places []int) {
	loopClaims, places := LoopClaims(p.Claims.Properties, indexes)
	set, _ := claims.New(loopClaims, p.Net) // Only a bound can fail.
	return Problem{
		Algorithm: p.Algorithm.Unmerged(),
		Net:       p.Net,
		Claims:    set,
		KeepGoing: p.KeepGoing && len(loopClaims) > 1,
		Detail:    min(p.Detail, Schedules),
		Quick:     p.Quick,
	}, places
}
