package revision

import (
	"errors"
	"slices"
	"testing"

	"github.com/cocheck/cocheck/algorithms"
	"github.com/cocheck/cocheck/internal/builtin"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/properties"
)

func accept(*model.Configuration) (*model.Violation, error) { return nil, nil }

func TestWhoseAnswersAreInDoubt(t *testing.T) {
	stock := model.Source{Name: "terminating"}
	inGo := model.Source{Name: "mine"}
	script := model.Source{Name: "terminating", Files: []model.SourceFile{{Text: "def node(): pass"}}}
	with := func(p model.Property) Work {
		return Work{Algorithm: stock, PropertyNames: []string{"own"}, Properties: []model.Property{p}}
	}
	pastViolation := with(model.Property{Always: accept})
	pastViolation.PastViolation = true
	for name, c := range map[string]struct {
		work        Work
		trustedFrom Number
	}{
		"a built-in":               {Work{Algorithm: stock, SweptByDiagram: true, PastViolation: true}, Release10},
		"a script":                 {Work{Algorithm: script}, Release12},
		"Go code":                  {Work{Algorithm: inGo}, Release11},
		"a revised built-in":       {Work{Algorithm: model.Source{Name: "terminating", Revision: "2"}}, Release11},
		"Go code swept by diagram": {Work{Algorithm: inGo, SweptByDiagram: true}, Release12},
		"the outcomes of Go code":  {Work{Algorithm: inGo, PropertyNames: []string{"unique-outcome"}}, Release12},
		"an invariant":             {with(model.Property{Always: accept}), Release10},
		"an invariant, violated":   {pastViolation, Release12},
		"a cached invariant":       {with(model.Property{Always: accept, ReadsStatusOnly: true}), Release11},
		"eventually":               {with(model.Property{Eventually: accept}), Release12},
		"repeatedly":               {with(model.Property{Repeatedly: accept}), Release12},
		"sometimes":                {with(model.Property{Sometimes: accept}), Release12},
		"a property known by name": {Work{Algorithm: stock, PropertyNames: []string{"own"}}, Release12},
		"a standard one, so known": {Work{Algorithm: stock, PropertyNames: []string{"quiescence"}}, Release10},
	} {
		for number := Release10; number <= Current; number++ {
			c.work.Revision = number
			want := number < c.trustedFrom
			if got := c.work.Doubts(Answers); got != want {
				t.Errorf("%s under revision %d: in doubt is %v", name, number, got)
			}
		}
	}
}

func TestNothingOfTheCurrentRevisionIsInDoubt(t *testing.T) {
	for i, fault := range faults {
		if fault.lastIn >= Current {
			t.Errorf("fault %d would have all work done again on every run: raise Current", i)
		}
	}
}

// A merge knows properties only by their names, and trusts those that are built in.
func TestEveryBuiltInIsRecognisedAndTrusted(t *testing.T) {
	for _, algorithm := range algorithms.Builtins() {
		for _, property := range slices.Concat(properties.Standard(), algorithm.Claims, algorithm.Lemmas) {
			work := Work{Algorithm: algorithm.Source, Properties: []model.Property{property}}
			if !builtin.IsProperty(property.Name) || work.Doubts(Answers) {
				t.Errorf("%s with %s is not trusted", algorithm.Name, property.Name)
			}
		}
	}
}

func TestUnknownRevisionsAreRefused(t *testing.T) {
	if Current.Validate() != nil || Number(-1).Validate() == nil || !errors.Is((Current+1).Validate(), ErrNewer) {
		t.Error("only the revisions from 0 to Current must be valid")
	}
}
