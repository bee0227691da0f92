package results_test

import (
	"strings"
	"testing"

	"github.com/cocheck/cocheck/results"
)

func TestReportsShowTheUsersNodeNames(t *testing.T) {
	check := fixture(t, "check-graph").(*results.Check)
	for node := range check.Instance.IDs {
		check.Instance.Names = append(check.Instance.Names, []string{"ada", "bo", "cy", "<b>\x1b"}[min(node, 3)])
	}
	for _, property := range check.Properties {
		if property.Trace != nil {
			property.Trace.Instance = check.Instance
			property.Trace.Violation.Message = "nodes 0 and 1 wait, and node 2 sent 1 pulse"
		}
	}
	outputs := everyFormat(t, check)
	for _, want := range []string{"the graph ada–bo", "0 [ada] (ID ", "to 1 [bo]", "from 0 [ada]"} {
		if !strings.Contains(outputs["txt"], want) {
			t.Errorf("the text lacks %q:\n%s", want, outputs["txt"])
		}
	}
	for _, format := range []string{"txt", "html", "xml", "annotations", "itf"} {
		const named = "nodes 0 [ada] and 1 [bo] wait, and node 2 [cy] sent 1 pulse"
		if !strings.Contains(outputs[format], named) || strings.Contains(outputs[format], "\x1b") {
			t.Errorf("%s does not name the nodes of the violation", format)
		}
	}
}
