package checker

import (
	"testing"

	"github.com/cocheck/cocheck/internal/testscript"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

func TestAStoreKeepsADoubtAboutTheWarnings(t *testing.T) {
	// Only the look-ahead of the reduction reaches the comparison, and the other methods cannot finish to show that.
	const script = `
claims = ["quiescence"]
network = "graph"
def node(degree):
    for port in range(degree):
        send(port)
    count = 0
    while True:
        wait()
        count += 1
        if count > degree:
            output(count == "none")
`
	bounds := Bounds{}
	for a := range 8 {
		for b := range a {
			bounds.Graph = append(bounds.Graph, model.Edge{b, a})
		}
	}
	options := Options{Store: t.TempDir(), Strict: true, Method: results.MethodReduced, Memory: 4 << 20, MaxStates: 100}
	for _, run := range []string{"first", "second"} {
		result, err := Sweep(t.Context(), testscript.Load(t, script), bounds, options)
		if err != nil {
			t.Fatal(err)
		}
		if result.Verdict != results.Inconclusive || kindsOf(result.Warnings) != "comparison" {
			t.Errorf("the %s run gave %s with the warnings %v", run, result.Verdict, result.Warnings)
		}
	}
}
