package revision

import (
	"slices"

	"golang.org/x/text/unicode/norm"

	"github.com/cocheck/cocheck/internal/builtin"
	"github.com/cocheck/cocheck/model"
)

// A fault is a way in which released answers could be wrong.
type fault struct {
	// lastIn is the last revision with the fault. All earlier ones are taken to have it too.
	lastIn  Number
	spoils  Doubt
	affects func(Work) bool
}

// faults must err on the side of doubt, since whatever no row affects is trusted. A row that doubts
// [PropertyList] or [InferredScope] needs one that doubts the [Answers] of the same work.
var faults = []fault{
	// Fairness was too generous to nodes that poll or choose. The built-ins take no step without a pulse.
	{Release10, Answers, isUsersAlgorithm},
	// A search that started again kept stale answers in its cache of judgements.
	{Release10, Answers, hasCachedProperty},
	// A sweep could cancel the last look for loops in an instance that met a limit.
	{Release10, Undecided, always},
	// A vacuous pass was not recorded. A built-in has one only with the ID 0.
	{Release10, Warnings, func(w Work) bool { return w.HasZeroID }},
	// Identifiers were not normalised, so a property with a ligature in its name was overlooked.
	{Release10, PropertyList, hasUnnormalisedText},

	// Some operators and built-in functions silently differed from Python's. Whether a script meets
	// such a difference depends on its values at run time, so nothing in its text can clear it.
	// Predicates were also misjudged on sets of configurations, and comparisons were misrecorded.
	{Release11, Answers, isScript},
	// A read of an ID or of the leader could be missed.
	{Release11, InferredScope, isScript},
	// Where a node's polls are merged, a sweep by diagram lost the violations that are no loops.
	// The built-ins do not poll.
	{Release11, Answers, func(w Work) bool { return w.SweptByDiagram && isUsersAlgorithm(w) }},
	// An idle ending met Eventually or Repeatedly only in its first configuration, and
	// an error in Sometimes could go unnoticed once it had a witness.
	{Release11, Answers, hasMisjudgedProperty},
	// An error in the predicate of a property that was already violated could go unnoticed.
	{Release11, Answers, func(w Work) bool { return w.PastViolation && hasUsersProperty(w) }},
	// The outputs 2 and 2.0 counted as different outcomes. No built-in outputs a float.
	{Release11, Answers, func(w Work) bool { return isUsersAlgorithm(w) && comparesOutcomes(w) }},
	// Probabilities were rounded, and some were far off.
	{Release11, Chances, always},
}

func always(Work) bool { return true }

func isScript(w Work) bool { return len(w.Algorithm.Files) > 0 }

func isUsersAlgorithm(w Work) bool { return !builtin.Is(w.Algorithm) }

func hasUnnormalisedText(w Work) bool {
	return slices.ContainsFunc(w.Algorithm.Files, func(file model.SourceFile) bool {
		return !norm.NFKC.IsNormalString(file.Text)
	})
}

func hasUsersProperty(w Work) bool {
	return slices.ContainsFunc(w.PropertyNames, func(name string) bool { return !builtin.IsProperty(name) })
}

func hasCachedProperty(w Work) bool {
	return mayHaveProperty(w, func(p model.Property) bool {
		seesEveryConfiguration := p.Always != nil && p.Suspect == nil || p.Sometimes != nil
		return p.ReadsStatusOnly && seesEveryConfiguration
	})
}

func hasMisjudgedProperty(w Work) bool {
	return mayHaveProperty(w, func(p model.Property) bool {
		// All configurations of an idle ending have the same statuses.
		variesWhileIdle := (p.Eventually != nil || p.Repeatedly != nil) && !p.ReadsStatusOnly
		return variesWhileIdle || p.Sometimes != nil
	})
}

func comparesOutcomes(w Work) bool {
	hasOwn := mayHaveProperty(w, func(p model.Property) bool { return p.UniqueOutcome })
	return hasOwn || slices.Contains(w.PropertyNames, "unique-outcome")
}

// mayHaveProperty reports whether the work may have a property of a kind. No built-in property may be of that kind.
func mayHaveProperty(w Work, isOfKind func(model.Property) bool) bool {
	if len(w.Properties) == 0 {
		return hasUsersProperty(w)
	}
	return slices.ContainsFunc(w.Properties, isOfKind)
}
