package script

import (
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/cocheck/cocheck/checker"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

func sourceOf(content string) model.Source {
	return model.Source{Name: "a.star", Files: []model.SourceFile{{Path: "a.star", Text: content}}}
}

func mustLoad(t *testing.T, content string) *model.Algorithm {
	t.Helper()
	algorithm, err := FromSource(sourceOf(content))
	if err != nil {
		t.Fatalf("%v in\n%s", err, content)
	}
	return algorithm
}

func nodeOf(body string) string {
	return "def node(id):\n    " + strings.ReplaceAll(body, "\n", "\n    ") + "\n"
}

func opening(algorithm *model.Algorithm, id int) model.State {
	return algorithm.Opening(model.Knowledge{ID: id, N: 1, Degree: 2}).Next
}

func check(t *testing.T, algorithm *model.Algorithm, ids ...int) *results.Check {
	t.Helper()
	options := checker.Options{KeepGoing: true, Workers: 1}
	result, err := checker.Check(t.Context(), algorithm, model.Instance{IDs: ids}, options)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func violated(result *results.Check) []string {
	var names []string
	for _, property := range result.Properties {
		if property.Trace != nil {
			names = append(names, property.Name)
		}
	}
	slices.Sort(names)
	return names
}

func writeFiles(t *testing.T, files map[string]string) string {
	t.Helper()
	folder := t.TempDir()
	for name, content := range files {
		path := filepath.Join(folder, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return folder
}

func TestLoadsRelativeFilesAndRecordsThem(t *testing.T) {
	folder := writeFiles(t, map[string]string{
		"main/a.star": "load('../lib/b.star', 'answer')\nK = 1\ndef node():\n    return answer(K)\n",
		"lib/b.star":  "load('c.star', 'BASE')\ndef answer(k):\n    if k < 0:\n        return 0\n    return BASE + k\n",
		"lib/c.star":  "BASE = 10\n",
	})
	algorithm, err := Open(filepath.Join(folder, "main", "a.star"), map[string]string{"K": "5"})
	if err != nil {
		t.Fatal(err)
	}
	var paths []string
	for _, file := range algorithm.Files {
		paths = append(paths, file.Path)
	}
	if want := []string{"a.star", "../lib/b.star", "../lib/c.star"}; !slices.Equal(paths, want) {
		t.Errorf("the files are %v, want %v", paths, want)
	}
	if err := os.RemoveAll(folder); err != nil {
		t.Fatal(err)
	}
	again, err := FromSource(algorithm.Source)
	if err != nil {
		t.Fatal(err)
	}
	if output := opening(again, 1).Status().Output; output != "15" {
		t.Errorf("the output is %s, want 15", output)
	}
	if got, want := again.Unreached(), []model.Position{{File: "../lib/b.star", Line: 4}}; !slices.Equal(got, want) {
		t.Errorf("unreached: %v, want %v", got, want)
	}
}

func TestReadsFilesAsPeopleSaveThem(t *testing.T) {
	const clean = "def node():\n    for i in [1, 2]:\n        if i == 2:\n            return i\n    return 0\n"
	wide := []byte{0xff, 0xfe}
	for _, unit := range utf16.Encode([]rune(clean)) {
		wide = append(wide, byte(unit), byte(unit>>8))
	}
	for name, content := range map[string]string{
		"mark":        "\ufeff" + clean,
		"crlf":        strings.ReplaceAll(clean, "\n", "\r\n"),
		"utf-16":      string(wide),
		"tabs":        strings.ReplaceAll(clean, "    ", "\t"),
		"tabs of 8":   strings.ReplaceAll(clean, "        ", "\t"),
		"one tab":     strings.Replace(clean, "    ", "\t", 1),
		"no line end": strings.TrimSpace(clean),
	} {
		algorithm, err := Open(filepath.Join(writeFiles(t, map[string]string{"a.star": content}), "a.star"), nil)
		if err != nil {
			t.Errorf("%s: %v", name, err)
		} else if output := opening(algorithm, 1).Status().Output; output != "2" {
			t.Errorf("%s: the output is %s, want 2", name, output)
		}
	}
}

func TestRefusesAHugeFile(t *testing.T) {
	folder := writeFiles(t, map[string]string{"a.star": strings.Repeat("#", maxFileSize+1)})
	if _, err := Open(filepath.Join(folder, "a.star"), nil); err == nil || !strings.Contains(err.Error(), "limit") {
		t.Errorf("got %v, want the limit", err)
	}
}

func TestParams(t *testing.T) {
	for _, c := range []struct{ written, given, want string }{
		{"1", "-3", "(-3, [-3])"},
		{`"a"`, "red", `("red", ["red"])`},
		{`"a"`, "7", `("7", ["7"])`},
		{`"a"`, `"b c"`, `("b c", ["b c"])`},
		{"True", "false", "(False, [False])"},
		{"[]", "[1, LEADER]", "([1, LEADER], [[1, LEADER]])"},
		{"1", "two", "a.star:1:1: K is set to two, which is not a value; write it as a script would, like 1"},
	} {
		source := sourceOf("K = " + c.written + "\nDERIVED = [K]\ndef node(): return K, DERIVED")
		source.Params = map[string]string{"K": c.given}
		var got string
		if algorithm, err := FromSource(source); err != nil {
			got = err.Error()
		} else {
			got = string(opening(algorithm, 1).Status().Output)
		}
		if got != c.want {
			t.Errorf("K=%s over %s: got %s, want %s", c.given, c.written, got, c.want)
		}
	}
}

func TestValuesRoundTrip(t *testing.T) {
	const list = `[1, 1.0, True, "1", b"1", None, LEADER, "LEADER", -0.0, 1e+100, ` +
		`-12345678901234567890123, (), (1,), [1], {1: [2]}, set([2, 1]), "\"\né"]`
	algorithm := mustLoad(t, "inputs = "+list+"\ndef node(input): return [input]")
	var outputs []string
	for _, input := range algorithm.Inputs {
		output := string(algorithm.Opening(model.Knowledge{Input: input, Degree: 2}).Next.Status().Output)
		outputs = append(outputs, output[1:len(output)-1])
	}
	if got := "[" + strings.Join(outputs, ", ") + "]"; got != list {
		t.Errorf("got  %s\nwant %s", got, list)
	}
}

func TestStatesShowTheScriptsOwnNames(t *testing.T) {
	state := opening(mustLoad(t, `
def pause(k):
    wait()
    return k
def node(id):
    k, stale = [id], 7
    for lap in range(5, 9):
        k.append(pause(received_cw() + sent(1)))
`), 3)
	var shown []string
	for _, variable := range model.VariablesOf(state) {
		shown = append(shown, variable.Name+"="+string(variable.Value))
	}
	if got, want := strings.Join(shown, " "), "k=[3] lap=5 pause.k=0 received_cw=0 sent(0)=0 sent(1)=0"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if got := state.(model.Locator).Position(); got != (model.Position{File: "a.star", Line: 3}) {
		t.Errorf("the state stands at %v, want line 3", got)
	}
}

func TestUnreachedLines(t *testing.T) {
	algorithm := mustLoad(t, `claims = []
def never():
    """Not a line that runs."""
    send(0)
def only_for_a_property():
    return True
def node():
    send_cw()
    while True:
        if recv_cw():
            output(1)
        if recv_ccw():
            never()
def sometimes_true(net):
    return True or only_for_a_property()
`)
	want := []model.Position{{File: "a.star", Line: 4}, {File: "a.star", Line: 13}}
	if got := check(t, algorithm, 1, 2).Unreached; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestOwnProperties(t *testing.T) {
	algorithm := mustLoad(t, `claims = ["Quiescence", "true"]
def node(id):
    send_cw()
    wait_cw()
    return (id, LEADER)
def always_true(net):
    return (net.n, net.min_id, net.max_id, net.edges) == (2, 3, 5, [(0, 1), (1, 0)]) and net.nodes[0] == net.nodes[0]
def finally_true(net):
    return all([(v.output, v.input, v.terminated, v.sent, v.received) ==
                ((v.id, LEADER), None, True, [0, 1], [1, 0]) for v in net.nodes])
def sometimes_true(net):
    return all([v.inbox == [1, 0] and v.output == None for v in net.nodes])
def always_a(net):
    return sum(net.nodes[0].inbox) == 0
def finally_b(net):
    return net.nodes[0].output == net.nodes[1].output
def sometimes_c(net):
    return net.nodes[0].sent[0]
def pulses(net):
    return net.n - 1
`)
	want := []string{"a", "b", "c", "pulse-bound"}
	if got := violated(check(t, algorithm, 3, 5)); !slices.Equal(got, want) {
		t.Errorf("violated: %v, want %v", got, want)
	}
}

func TestWhatAPropertyReads(t *testing.T) {
	type reads struct{ totals, statusOnly bool }
	for expression, want := range map[string]reads{
		"v.output":                  {statusOnly: true},
		"str(v) + str(dir(v))":      {statusOnly: true},
		"v.inbox":                   {},
		"v.sent":                    {totals: true},
		"HELPERS[0](v)":             {totals: true},
		`getattr(v, "se" + "nt")`:   {totals: true},
		"(lambda: v.received)()[0]": {totals: true},
	} {
		property := mustLoad(t, "claims = []\nHELPERS = [lambda v: v.received]\ndef node(): pass\n"+
			"def always_p(net): return all(["+expression+" for v in net.nodes])").Claims[0]
		if got := (reads{property.ReadsTotals, property.ReadsStatusOnly}); got != want {
			t.Errorf("%s: got %+v, want %+v", expression, got, want)
		}
	}
}

func TestDeclarations(t *testing.T) {
	const rest = "def assume(net): return net.max_id > 1\ndef always_p(net): return True\n" +
		"def pulses(net): return 2 * net.n # Why.\n"
	summarize := func(a *model.Algorithm) []any {
		claims := a.Claims[len(a.Claims)-3:]
		return []any{
			a.Summary, a.Topology, a.NeedsInput, a.NeedsDistinctIDs, a.AssumeSymmetry, len(a.Claims),
			claims[0].Symmetry, claims[1].Symmetry, claims[1].Formula, claims[2].Name,
		}
	}
	for head, want := range map[string][]any{
		"def node(id): pass\n": {
			"", model.OrientedRing, false, true, model.Asymmetric, 7,
			model.Asymmetric, model.Asymmetric, "2 * net.n", "no-error",
		},
		"'''Does it.\nWell.'''\nnetwork = 'ring'\nsymmetric = True\n" +
			"claims = ['no-error']\ndef node(input, n): pass\n": {
			"Does it", model.AnyRing, true, false, model.Rotations, 3,
			model.Rotations, model.Asymmetric, "2 * net.n", "no-error",
		},
	} {
		if got := summarize(mustLoad(t, head+rest)); !reflect.DeepEqual(got, want) {
			t.Errorf("%sgot  %v\nwant %v", head, got, want)
		}
	}
}
