package symbolic

import (
	"slices"

	"github.com/cocheck/cocheck/checker/internal/claims"
	"github.com/cocheck/cocheck/checker/internal/diagram"
	"github.com/cocheck/cocheck/model"
)

// A judgement is what single configurations show about one property.
type judgement struct {
	// wrong has the configurations that violate it, broken those on which a predicate
	// fails, and witnesses those that satisfy its Sometimes.
	wrong, broken, witnesses *diagram.Set
	// misses has, for each temporal part, the configurations that its predicate rejects.
	misses []miss
}

// judgeAll is [claims.Set.Judge] for every configuration and every property.
func (space *stateSpace) judgeAll(set *claims.Set) []judgement {
	none := space.system.forest.Empty()
	suspects := space.suspects(set)
	judgements := make([]judgement, len(set.Properties))
	for i, property := range set.Properties {
		switch {
		case i == set.NoError:
			judgements[i] = judgement{wrong: space.failed, broken: none, witnesses: none}
		case property.Suspect != nil:
			judgements[i] = space.judgeProperty(property, suspects)
		default:
			judgements[i] = space.judgeProperty(property, space.running)
		}
	}
	return judgements
}

// judgeProperty asks each predicate where the earlier ones have found
// nothing. The property's Always is asked only about the suspects.
func (space *stateSpace) judgeProperty(property model.Property, suspects *diagram.Set) judgement {
	s := space.system
	none := s.forest.Empty()
	j := judgement{witnesses: none}
	j.wrong, j.broken = s.judge(suspects, property.Always)
	if property.Finally != nil {
		j.add(s.judge(j.without(space.final), property.Finally))
	}
	for _, part := range claims.TemporalParts(property) {
		rejected, broken := s.judge(j.without(space.running), part.Predicate)
		j.misses = append(j.misses, miss{part.Tense, rejected})
		j.add(j.badEndings(space.final), broken)
	}
	if property.Sometimes != nil {
		asked := j.without(space.running)
		missed, broken := s.judge(asked, property.Sometimes)
		j.add(none, broken)
		j.witnesses = asked.Subtract(missed).Subtract(broken)
	}
	return j
}

// badEndings returns those of some endings that violate a Repeatedly or a Stably.
func (j *judgement) badEndings(endings *diagram.Set) *diagram.Set {
	fine := endings
	for _, m := range j.misses {
		if m.tense != claims.Eventually {
			fine = fine.Subtract(m.set)
		}
	}
	return endings.Subtract(fine)
}

func (j *judgement) add(wrong, broken *diagram.Set) {
	j.wrong = j.wrong.Union(wrong)
	j.broken = j.broken.Union(broken)
}

// without returns the configurations of a set on which no predicate has found anything so far.
func (j *judgement) without(set *diagram.Set) *diagram.Set {
	return set.Subtract(j.wrong).Subtract(j.broken)
}

// suspects returns the configurations with a node that some property's Suspect points to, and perhaps
// more. They are usually few, so one pass over the diagram serves all the properties that have a Suspect.
func (space *stateSpace) suspects(set *claims.Set) *diagram.Set {
	return space.system.whereNotEveryNode(space.running, func(_ *process, l *local, inbox []int) bool {
		pending := slices.Contains(inbox, 1)
		return !slices.ContainsFunc(set.Properties, func(p model.Property) bool {
			return p.Suspect != nil && (p.Suspect(*l.status(), false) || pending && p.Suspect(*l.status(), true))
		})
	})
}
