package suite_test

import (
	"strings"
	"testing"

	"github.com/cocheck/cocheck/results"
)

func TestHuntsAreCases(t *testing.T) {
	const hunt = "[[hunt]]|algorithm = 'terminating'|runs = 30|"
	const rings = hunt + "nodes = '2-9'|max-id = 9|"
	for content, want := range map[string]string{
		rings:                         "",
		hunt + "ids = [3, 1, 2]":      "",
		rings + "duplicates = true":   "expected clean, got violated",
		rings + "max-steps = 2":       "expected clean, got inconclusive (no run was completed)",
		rings + "expect = 'violated'": "expected violated, got clean",
		rings + "duplicates = true|violates = 'single-leader'": "",
	} {
		report := run(t.Context(), t, content)
		got := report.Cases[0]
		if got.Hunt == nil || got.Passed != (want == "") || !strings.HasPrefix(got.Reason, want) {
			t.Errorf("%s: got %q, want %q", content, got.Reason, want)
		}
		var text strings.Builder
		err := results.WriteText(&text, report, results.TextStyle{})
		if err != nil || strings.Contains(text.String(), "holds") {
			t.Errorf("%s: %v\n%s", content, err, &text)
		}
	}
	for content, want := range map[string]string{
		rings + "expect = 'holds'": "clean",
		rings + "ids = [1, 2]":     "leave out one kind",
		hunt + "nodes = '2-9'":     "--max-id is missing",
	} {
		_, err := read(t, content)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", content, err, want)
		}
	}
}
