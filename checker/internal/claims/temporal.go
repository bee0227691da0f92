package claims

import "github.com/cocheck/cocheck/model"

// A Tense says when a predicate has to be true in each fair execution.
type Tense int

// The tenses are those of [model.Property].
const (
	Eventually Tense = iota
	Repeatedly
	Stably
)

// A Temporal is a predicate of a property together with its tense.
type Temporal struct {
	Tense     Tense
	Predicate model.Predicate
}

// TemporalParts returns those that a property has, in the order of the tenses.
func TemporalParts(p model.Property) (parts []Temporal) {
	predicates := [...]model.Predicate{Eventually: p.Eventually, Repeatedly: p.Repeatedly, Stably: p.Stably}
	for tense, predicate := range predicates {
		if predicate != nil {
			parts = append(parts, Temporal{Tense(tense), predicate})
		}
	}
	return parts
}

// IsTemporal reports whether a property has any [TemporalParts].
func IsTemporal(p model.Property) bool {
	return p.Eventually != nil || p.Repeatedly != nil || p.Stably != nil
}

// Rejects returns what the predicate has against a configuration. Where it fails,
// the answer is nil: [Set.Judge] reports that.
func (t Temporal) Rejects(c *model.Configuration) *model.Violation {
	return ask(t.Predicate, c).Violation
}

const inLastConfiguration = "in the last configuration, and so for ever, "

// judgeTemporal does the work of [Set.Judge] on the temporal parts. Only a final configuration can violate
// one by itself, but each is asked about every configuration, so that its errors show on their level.
func judgeTemporal(p *model.Property, c *model.Configuration, final bool) Finding {
	for _, part := range TemporalParts(*p) {
		answer := ask(part.Predicate, c)
		if answer.Err != nil {
			return answer
		}
		if answer.Violation != nil && final && part.Tense != Eventually && StaysIn(*p, c) {
			return Finding{Violation: Prefixed(inLastConfiguration, answer.Violation)}
		}
	}
	return Finding{}
}

// StaysIn reports whether an execution stays in a final configuration, as a property sees it. A node that
// relays a pulse to itself changes nothing, and so is final, but it adds to the totals that a property may read.
func StaysIn(p model.Property, final *model.Configuration) bool {
	return !p.ReadsTotals || len(final.Steps()) == 0
}
