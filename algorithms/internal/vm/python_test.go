package vm

import (
	"os"
	"slices"
	"strings"
	"testing"

	"go.starlark.net/starlark"
)

// evaluate runs a case of testdata/python.txt, whose lines are separated by " ¶ " and whose last is an expression.
func evaluate(t *testing.T, code string) (string, error) {
	lines := strings.Split(code, " ¶ ")
	lines[len(lines)-1] = "return " + lines[len(lines)-1]
	const prelude = "LIST = [1]\nSET = set([1])\nDICT = {1: 2}\n"
	source := prelude + "def main():\n    " + strings.Join(lines, "\n    ")
	_, result, err := runThroughSnapshots(t, source)
	if err != nil {
		return "", err
	}
	return reprOf(withSetsInOrder(result))
}

// withSetsInOrder sorts the items of a set, or of the sets in a tuple, by their text. Python leaves their order open.
func withSetsInOrder(value starlark.Value) starlark.Value {
	switch value := value.(type) {
	case starlark.Tuple:
		ordered := slices.Clone(value)
		for i, item := range value {
			ordered[i] = withSetsInOrder(item)
		}
		return ordered
	case *starlark.Set:
		byText := func(x, y starlark.Value) int {
			left, _ := reprOf(x)
			right, _ := reprOf(y)
			return strings.Compare(left, right)
		}
		ordered := new(starlark.Set)
		for _, item := range slices.SortedFunc(value.Elements(), byText) {
			_ = ordered.Insert(item)
		}
		return ordered
	}
	return value
}

func TestMeansWhatPythonMeansOrFails(t *testing.T) {
	table, err := os.ReadFile("testdata/python.txt")
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(table)) {
		code, want, isCase := strings.Cut(strings.TrimSpace(line), "  =>  ")
		if !isCase {
			continue
		}
		got, err := evaluate(t, code)
		cause, wantsError := strings.CutPrefix(want, "error: ")
		switch {
		case wantsError && (err == nil || !strings.Contains(err.Error(), cause)):
			t.Errorf("%s\ngot %s (%v), want an error with %q", code, got, err, cause)
		case !wantsError && got != want:
			t.Errorf("%s\ngot %s (%v), want %s", code, got, err, want)
		}
	}
}
