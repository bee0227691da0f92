package portfolio

import (
	"cmp"
	"errors"
	"slices"

	"github.com/cocheck/cocheck/checker/internal/claims"
	"github.com/cocheck/cocheck/checker/internal/method"
	"github.com/cocheck/cocheck/results"
)

// knowledge is what the methods have reported about one problem so far.
type knowledge struct {
	problem method.Problem
	// order is the list of all methods, which breaks ties.
	order   []Entry
	reports []report
	// waitsForFigures says that the figures of the whole space are still worth waiting for.
	waitsForFigures bool
	// hasGivenUpFigures says that they no longer are, because they have taken more than [method.QuickWork].
	hasGivenUpFigures bool
	// infinite says that some method has shown the configurations to have no end.
	infinite bool
}

// A report is one method's outcome, with one finding for each property.
type report struct {
	from Entry
	method.Outcome
}

func (r report) isLimited() bool { return r.Limited }

// add takes what a method has returned, and passes on an error that ends the whole problem.
func (k *knowledge) add(from Entry, outcome method.Outcome, err error) error {
	if errors.Is(err, method.ErrInexpressible) {
		return nil
	}
	if err != nil {
		return err
	}
	outcome.Method = from.Name
	outcome.Findings = k.believable(from, outcome)
	outcome.Partial = !from.FullFigures
	outcome.NotShortest = outcome.NotShortest || !from.FullFigures && outcome.Refutes()
	k.reports = append(k.reports, report{from, outcome})
	k.infinite = k.infinite || outcome.Infinite
	return nil
}

// believable returns a finding for each property, without the proofs that the method is not entitled to.
func (k *knowledge) believable(from Entry, outcome method.Outcome) []method.Finding {
	findings := make([]method.Finding, len(k.problem.Claims.Properties))
	copy(findings, outcome.Findings)
	for i, property := range k.problem.Claims.Properties {
		isProof := findings[i].Status == method.Proved || findings[i].Status == method.Unwitnessed
		// A pass about final configurations earns a warning if there are none, so the method has to know that.
		mayBeVacuous := claims.IsVacuousWithoutEndings(property) && !outcome.KnowsEndings()
		if isProof && (!from.Proves || mayBeVacuous) {
			findings[i] = method.Finding{}
		}
	}
	return findings
}

// outcome merges the reports. The figures are those of the report that tells most, and the others add findings.
func (k *knowledge) outcome() method.Outcome {
	if len(k.reports) == 0 {
		return method.Outcome{Findings: make([]method.Finding, len(k.problem.Claims.Properties))}
	}
	if len(k.reports) == 1 {
		return k.reports[0].Outcome
	}
	best := slices.MaxFunc(k.reports, k.compare)
	merged := best.Outcome
	merged.Findings = slices.Clone(merged.Findings)
	for _, other := range k.reports {
		k.mergeFindings(&merged, other, k.isFull(best))
		merged.NoCycles = merged.NoCycles || other.NoCycles
		merged.Infinite = merged.Infinite || other.Infinite
		// A method that could have added the probabilities knows best why they are missing.
		if other.from.Chances && k.lacksChances(best.Outcome) {
			merged.WhyNoChance = cmp.Or(other.WhyNoChance, whyListingStopped[other.Stop])
			merged.Limited = merged.Limited || other.Limited
		}
	}
	if k.decides(merged) && !merged.Refutes() {
		merged.Stop = ""
	}
	return merged
}

var whyListingStopped = map[results.Stop]string{
	results.StopMaxStates: "they need every configuration listed, and there are more than --max-states allows",
}

// mergeFindings adds another report's findings. If isFull says that the merged outcome comes from a full report, its
// unknown properties stay so. That report stopped at its first violation, and the properties named as violated must
// not depend on what the losers happened to find.
func (k *knowledge) mergeFindings(merged *method.Outcome, other report, isFull bool) {
	for i, finding := range other.Findings {
		present := merged.Findings[i].Status
		// A violation is replayed before it is reported, so it overrules a proof.
		overrules := present == method.Proved && finding.Status == method.Refuted
		fillsGap := present == method.Unknown && finding.Status != method.Unknown && !isFull
		if !overrules && !fillsGap {
			continue
		}
		merged.Findings[i] = finding
		switch finding.Status {
		case method.Refuted:
			merged.NotShortest = merged.NotShortest || other.NotShortest
		case method.Proved:
			merged.WarningsInDoubt = merged.WarningsInDoubt || other.WarningsInDoubt
			merged.SkipsCode = merged.SkipsCode || other.SkipsCode
			// If the other has seen an ending of any kind, the proof is not vacuous, whatever the merged counts say.
			merged.EndsIdly = merged.EndsIdly || other.KnowsEndings() && !other.NothingEnds()
			merged.Counts.FinalStates = cmp.Or(merged.Counts.FinalStates, other.Counts.FinalStates)
		}
	}
}

// compare orders reports by how much they tell. Of two that tell as much, the earlier in the list is the greater.
func (k *knowledge) compare(a, b report) int {
	byOrder := cmp.Compare(k.place(b.from), k.place(a.from))
	if k.isFull(a) && k.isFull(b) {
		return cmp.Or(cmp.Compare(len(a.Chances), len(b.Chances)), compareBools(!a.Limited, !b.Limited), byOrder)
	}
	return cmp.Or(
		compareBools(k.isFull(a), k.isFull(b)),
		// Where every property is asked for, a method that could have decided them all knows why it has not.
		compareBools(k.problem.KeepGoing && a.from.Proves, k.problem.KeepGoing && b.from.Proves),
		compareBools(a.Refutes(), b.Refutes()),
		cmp.Compare(countDecided(a.Outcome), countDecided(b.Outcome)),
		compareBools(a.Infinite, b.Infinite),
		compareStates(a.Outcome, b.Outcome),
		byOrder,
	)
}

func (k *knowledge) place(entry Entry) int {
	return slices.IndexFunc(k.order, func(listed Entry) bool { return listed.Name == entry.Name })
}

func countDecided(outcome method.Outcome) int {
	count := 0
	for _, finding := range outcome.Findings {
		if finding.Status != method.Unknown {
			count++
		}
	}
	return count
}

// compareStates puts an outcome that has no count of states before every one that has.
func compareStates(a, b method.Outcome) int {
	if a.Counts.States == nil || b.Counts.States == nil {
		return compareBools(a.Counts.States != nil, b.Counts.States != nil)
	}
	return a.Counts.States.Cmp(b.Counts.States)
}

func compareBools(a, b bool) int {
	switch {
	case a == b:
		return 0
	case a:
		return 1
	}
	return -1
}
