package verify

import (
	"context"
	"testing"

	"github.com/cocheck/cocheck/checker/internal/method"
	"github.com/cocheck/cocheck/checker/internal/portfolio"
	"github.com/cocheck/cocheck/checker/internal/resume"
	"github.com/cocheck/cocheck/internal/testscript"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/properties"
	"github.com/cocheck/cocheck/results"
)

// scripted is a scheduler that gives prepared outcomes, one for each call.
type scripted []method.Outcome

func (s *scripted) Solve(_ context.Context, task portfolio.Task) (method.Outcome, error) {
	outcome := (*s)[0]
	*s = (*s)[1:]
	findings := make([]method.Finding, len(task.Claims.Properties))
	copy(findings, outcome.Findings)
	outcome.Findings = findings
	return outcome, nil
}

func TestAnOutcomeIsBelievedOnlyAsFarAsItCanBe(t *testing.T) {
	algorithm := testscript.Load(t, "def node():\n    while recv(0) or not recv(1): pass\n")
	problem, err := NewProblem(algorithm, model.Instance{IDs: []int{1}}, []model.Property{properties.Termination()})
	if err != nil {
		t.Fatal(err)
	}
	problem.Detail = method.Schedules
	proved := []method.Finding{{Status: method.Proved}}
	wrong := []method.Finding{{Status: method.Refuted, Schedule: &results.Schedule{Steps: []model.Step{{}}}}}
	for name, c := range map[string]struct {
		outcomes scripted
		want     results.Verdict
	}{
		"the zero outcome":                {scripted{{}}, results.Inconclusive},
		"a proof without cycles":          {scripted{{Findings: proved, NoCycles: true}}, results.Holds},
		"a proof on merged polls alone":   {scripted{{Findings: proved}, {}}, results.Inconclusive},
		"a proof on unmerged polls too":   {scripted{{Findings: proved}, {Findings: proved}}, results.Holds},
		"a schedule that does not replay": {scripted{{Findings: wrong}}, ""},
	} {
		verifier := &Verifier{scheduler: &c.outcomes, doubts: &Doubts{}}
		check, _, err := verifier.Verify(t.Context(), problem, problem.NewTables(), &resume.State{})
		var got results.Verdict
		if err == nil {
			got = check.Verdict
		}
		if got != c.want || len(c.outcomes) > 0 {
			t.Errorf("%s: got %+v, %v", name, check, err)
		}
	}
}
