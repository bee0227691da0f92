package results_test

import (
	"reflect"
	"strings"
	"testing"

	"github.com/cocheck/cocheck/results"
)

func TestEveryFormatShowsBothExecutionsAndWhereTheyPart(t *testing.T) {
	t.Setenv("GITHUB_WORKSPACE", "")
	outputs := everyFormat(t, fixture(t, "check-two-outcomes"))
	table := []string{"first of two", "second of two", "the two executions part here"}
	figure := []string{"the first execution", "the second execution", "where the executions part"}
	for format, wanted := range map[string][]string{
		"txt": table, "md": table, "xml": table, "svg": figure, "tex": figure, "annotations": {"they part at step 3"},
		"html": {
			"unique-outcome, second of two (4 steps)",
			"Here the two executions part. Node 1 (ID 2) consumes a clockwise", "where the executions part",
		},
	} {
		for _, text := range wanted {
			if !strings.Contains(outputs[format], text) {
				t.Errorf("%s lacks %q", format, text)
			}
		}
	}
}

// The second execution is cut short, so that it has to stand still while the first goes on.
func TestITFRunsTwoExecutionsInStep(t *testing.T) {
	both := results.TraceOf(fixture(t, "check-two-outcomes"))
	both.Other.Steps = both.Other.Steps[:3]
	first := *both
	first.Other = nil
	statesOf := func(trace *results.Trace) []any {
		return parsed(t, written(t, results.WriteITF, trace))["states"].([]any)
	}
	together := statesOf(both)
	for prefix, alone := range map[string][]any{"": statesOf(&first), "other_": statesOf(both.OtherTrace())} {
		for i, state := range together {
			for _, name := range []string{"inbox", "terminated", "var_first"} {
				got := state.(map[string]any)[prefix+name]
				want := alone[min(i, len(alone)-1)].(map[string]any)[name]
				if got == nil || !reflect.DeepEqual(got, want) {
					t.Errorf("state %d: %s%s is %v, want %v", i, prefix, name, got, want)
				}
			}
		}
	}
	meta := parsed(t, written(t, results.WriteITF, both))["#meta"].(map[string]any)
	if len(together) != 5 || meta["partsAt"] != 3.0 {
		t.Errorf("there are %d states, and the executions part at %v", len(together), meta["partsAt"])
	}
}

func TestAnExecutionThatEndsWhereTheOtherGoesOn(t *testing.T) {
	check := fixture(t, "check-two-outcomes")
	trace := results.TraceOf(check)
	trace.Other.Steps = trace.Other.Steps[:2]
	text := everyFormat(t, check)["txt"]
	if !strings.Contains(text, "this execution ends here, and the other goes on") {
		t.Error(text)
	}
}

func TestADamagedSecondExecutionIsRefused(t *testing.T) {
	for cause, spoil := range map[string]func(*results.Trace){
		"in the second execution, step 4: there is no node 7": func(trace *results.Trace) {
			trace.Other.Steps[3].Node = 7
		},
		"the first is a loop": func(trace *results.Trace) { trace.Loop = new(0) },
		"steps":               func(trace *results.Trace) { trace.Other.Steps = nil },
	} {
		trace := results.TraceOf(fixture(t, "check-two-outcomes"))
		spoil(trace)
		_, err := results.ReadTrace(written(t, results.WriteTrace, trace))
		if err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want %q", err, cause)
		}
	}
}
