package results_test

import (
	"encoding/json"
	"io"
	"regexp"
	"strings"
	"testing"

	"github.com/cocheck/cocheck/results"
)

func TestThePageHasEveryCounterexampleOnce(t *testing.T) {
	data := regexp.MustCompile(`<script id="execution" type="application/json">(.*)</script>`)
	check := fixture(t, "check-violated").(*results.Check)
	whole := *results.TraceOf(check)
	shorter, same := whole, whole
	whole.Property = "first"
	same.Property = "second"
	shorter.Property = "third"
	shorter.Steps = whole.Steps[:len(whole.Steps)-1]
	check.Properties = nil
	for _, trace := range []*results.Trace{&whole, &shorter, &same} {
		property := results.Property{Name: trace.Property, Status: results.StatusViolated, Trace: trace}
		check.Properties = append(check.Properties, property)
	}
	var page strings.Builder
	if err := results.WriteHTML(&page, check); err != nil {
		t.Fatal(err)
	}
	var executions []struct{ Label string }
	if err := json.Unmarshal([]byte(data.FindStringSubmatch(page.String())[1]), &executions); err != nil {
		t.Fatal(err)
	}
	if len(executions) != 2 || !strings.HasPrefix(executions[0].Label, "first and second (") ||
		!strings.HasPrefix(executions[1].Label, "third (") {
		t.Errorf("the executions are %v", executions)
	}
}

func TestASceneMustFitItsTrace(t *testing.T) {
	trace := results.TraceOf(fixture(t, "check-violated"))
	if err := results.WriteScene(io.Discard, trace, 0, trace.Steps[:1]); err != nil {
		t.Error(err)
	}
	if results.WriteScene(io.Discard, trace, len(trace.Steps)+1, nil) == nil {
		t.Error("a time after the end was accepted")
	}
	if results.WriteScene(io.Discard, trace, 0, []results.Step{{Node: 99}}) == nil {
		t.Error("a step of no node was accepted")
	}
}
