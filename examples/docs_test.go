package examples_test

import (
	"os"
	"strings"
	"testing"

	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// quoted are the scripts whose node a page of the docs prints, with their verdicts on a ring of one node.
var quoted = map[string]struct {
	page string
	want results.Verdict
}{
	"election.star":         {"../README.md", results.Holds},
	"fairness/waits.star":   {"../docs/model.md", results.Holds},
	"fairness/polls.star":   {"../docs/model.md", results.Violated},
	"fairness/chooses.star": {"../docs/model.md", results.Violated},
}

func TestTheDocsQuoteScriptsAsTheyAre(t *testing.T) {
	for file, quote := range quoted {
		algorithm := load(t, file)
		if got := check(t, algorithm, model.Instance{IDs: []int{1}}, false); got.Verdict != quote.want {
			t.Errorf("%s: %s", file, got.Verdict)
		}
		page, err := os.ReadFile(quote.page)
		if err != nil {
			t.Fatal(err)
		}
		_, node, _ := strings.Cut(algorithm.Files[0].Text, "def node")
		if !strings.Contains(string(page), node) {
			t.Errorf("%s does not have the code of %s", quote.page, file)
		}
	}
}
