package results_test

import (
	"flag"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/cocheck/cocheck/algorithms"
	"github.com/cocheck/cocheck/checker"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

var rewrite = flag.Bool("rewrite", false, "rewrite the golden files and the README's picture")

func compareWithFile(t *testing.T, path, got string) {
	t.Helper()
	if *rewrite {
		if err := os.WriteFile(path, []byte(got), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	if want := readFile(t, path); got != want {
		t.Errorf("%s differs; if that is meant, run go test ./results -rewrite\n%.4000s", path, got)
	}
}

func TestGolden(t *testing.T) {
	t.Setenv("GITHUB_WORKSPACE", "")
	names := []string{
		"sweep-violated.md", "check-lasso.md", "check-violated.xml", "test.xml", "test.annotations",
		"check-error.annotations", "check-graph.itf", "check-lasso.tex", "check-graph.svg", "check-error.json",
		"check-two-outcomes.svg",
	}
	for _, name := range fixtureNames(t) {
		names = append(names, name+".txt")
	}
	for _, file := range names {
		name, format, _ := strings.Cut(file, ".")
		compareWithFile(t, filepath.Join("testdata/golden", file), everyFormat(t, fixture(t, name))[format])
	}
}

func TestReadmePictureIsCurrent(t *testing.T) {
	instance := model.Instance{IDs: []int{1, 1, 2}}
	check, err := checker.Check(t.Context(), algorithms.Terminating(), instance, checker.Options{})
	if err != nil {
		t.Fatal(err)
	}
	compareWithFile(t, "../docs/images/counterexample.svg", written(t, results.WriteSVG, results.TraceOf(check)))
}
