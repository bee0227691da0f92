package results_test

import (
	"encoding/json"
	"io"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/cocheck/cocheck/model/text"
	"github.com/cocheck/cocheck/results"
)

// The files in testdata/format1 are what users have on disk. Never rewrite
// them: a change that they do not survive needs a new format.
const fixtureFolder = "testdata/format1"

func readFile(t testing.TB, path string) string {
	t.Helper()
	content, err := text.ReadFile(path, 1<<20)
	if err != nil {
		t.Fatal(err)
	}
	return content
}

func fixtureText(t testing.TB, name string) string {
	t.Helper()
	return readFile(t, filepath.Join(fixtureFolder, name+".json"))
}

// fixtureNames lists the fixtures that are results, which is all but the trace.
func fixtureNames(t testing.TB) []string {
	t.Helper()
	entries, err := os.ReadDir(fixtureFolder)
	if err != nil {
		t.Fatal(err)
	}
	var names []string
	for _, entry := range entries {
		if name := strings.TrimSuffix(entry.Name(), ".json"); name != "trace" {
			names = append(names, name)
		}
	}
	return names
}

func emptyResults() map[string]results.Result {
	return map[string]results.Result{
		"check": &results.Check{}, "sweep": &results.Sweep{}, "replay": &results.Replay{},
		"test": &results.Suite{}, "solitude": &results.Solitude{}, "anonymous": &results.Anonymous{},
		"hunt": &results.Hunt{},
	}
}

func fixture(t testing.TB, name string) results.Result {
	t.Helper()
	kind, _, _ := strings.Cut(name, "-")
	result := emptyResults()[kind]
	if err := json.Unmarshal([]byte(fixtureText(t, name)), result); err != nil {
		t.Fatal(err)
	}
	return result
}

func written[T any](t testing.TB, write func(io.Writer, T) error, value T) string {
	t.Helper()
	var out strings.Builder
	if err := write(&out, value); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func writePlain(w io.Writer, result results.Result) error {
	return results.WriteText(w, result, results.TextStyle{})
}

var (
	resultWriters = map[string]func(io.Writer, results.Result) error{
		"txt": writePlain, "md": results.WriteMarkdown, "json": results.WriteJSON,
		"xml": results.WriteJUnit, "annotations": results.WriteAnnotations, "html": results.WriteHTML,
	}
	traceWriters = map[string]func(io.Writer, *results.Trace) error{
		"trace": results.WriteTrace, "svg": results.WriteSVG, "tex": results.WriteTikZ, "itf": results.WriteITF,
	}
)

// everyFormat writes a result, and its trace if it has one, in each format.
func everyFormat(t testing.TB, result results.Result) map[string]string {
	t.Helper()
	outputs := map[string]string{}
	for format, write := range resultWriters {
		outputs[format] = written(t, write, result)
	}
	for format, write := range traceWriters {
		if trace := results.TraceOf(result); trace != nil {
			outputs[format] = written(t, write, trace)
		}
	}
	return outputs
}

func parsed(t testing.TB, document string) map[string]any {
	t.Helper()
	var tree map[string]any
	if err := json.Unmarshal([]byte(document), &tree); err != nil {
		t.Fatal(err)
	}
	return tree
}

// keeps reports whether a JSON value has all that an older one had.
func keeps(now, old any) bool {
	switch old := old.(type) {
	case map[string]any:
		object, _ := now.(map[string]any)
		return !slices.ContainsFunc(slices.Collect(maps.Keys(old)), func(name string) bool {
			value, present := object[name]
			return !present || !keeps(value, old[name])
		})
	case []any:
		list, isList := now.([]any)
		return isList && slices.EqualFunc(list, old, keeps)
	default:
		return now == old
	}
}

func TestFormat1SurvivesReadingAndWriting(t *testing.T) {
	for _, name := range fixtureNames(t) {
		original := fixtureText(t, name)
		result := fixture(t, name)
		if !keeps(parsed(t, written(t, results.WriteJSON, result)), parsed(t, original)) {
			t.Errorf("%s: a field was lost or changed", name)
		}
		trace, err := results.ReadTrace(original)
		if want := results.TraceOf(result); !reflect.DeepEqual(trace, want) || (err == nil) != (want != nil) {
			t.Errorf("%s: ReadTrace does not give the result's trace: %v", name, err)
		}
		if want, isSweep := result.(*results.Sweep); isSweep {
			if sweep, err := results.ReadSweep(original); !reflect.DeepEqual(sweep, want) {
				t.Errorf("%s: ReadSweep does not give the sweep: %v", name, err)
			}
		}
	}
	trace, err := results.ReadTrace(fixtureText(t, "trace"))
	if err != nil {
		t.Fatal(err)
	}
	if !keeps(parsed(t, written(t, results.WriteTrace, trace)), parsed(t, fixtureText(t, "trace"))) {
		t.Error("trace: a field was lost or changed")
	}
}

func TestStoredShardsOfGraphsMerge(t *testing.T) {
	var parts []results.Part
	for _, name := range []string{"sweep-graphs2", "sweep-graphs1"} {
		parts = append(parts, results.Part{Name: name, Sweep: fixture(t, name).(*results.Sweep)})
	}
	merged, err := results.Merge(parts)
	if err != nil {
		t.Fatal(err)
	}
	if merged.Graphs != 3 || merged.Instances != 64 || merged.Violating != 32 || len(merged.Variants) != 2 ||
		merged.Counterexample.Algorithm.Params["P"] != "0" {
		t.Errorf("got %+v", merged)
	}
}

func TestEveryFieldIsDocumented(t *testing.T) {
	manual := readFile(t, "../docs/formats.md")
	seen := map[reflect.Type]bool{}
	var visit func(reflect.Type)
	visit = func(typ reflect.Type) {
		for typ.Kind() == reflect.Pointer || typ.Kind() == reflect.Slice {
			typ = typ.Elem()
		}
		if typ.Kind() != reflect.Struct || seen[typ] {
			return
		}
		seen[typ] = true
		for field := range typ.Fields() {
			name, _, _ := strings.Cut(field.Tag.Get("json"), ",")
			if name != "" && !strings.Contains(manual, "`"+name+"`") {
				t.Errorf("docs/formats.md lacks `%s` of %s", name, typ)
			}
			visit(field.Type)
		}
	}
	for _, result := range emptyResults() {
		visit(reflect.TypeOf(result))
	}
}
