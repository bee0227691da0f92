package script

import (
	"flag"
	"os"
	"strings"
	"testing"

	"github.com/cocheck/cocheck/model"
)

var rewrite = flag.Bool("rewrite", false, "rewrite the expected messages in testdata")

const (
	mistakesFile = "testdata/mistakes.txt"
	betweenCases = "\n\n---\n"
	beforeError  = "\n=> "
)

func mistakes(t testing.TB) []string {
	content, err := os.ReadFile(mistakesFile)
	if err != nil {
		t.Fatal(err)
	}
	return strings.Split(strings.TrimSuffix(string(content), "\n"), betweenCases)
}

// filesOf splits a text into files. A line "== NAME" begins another one.
func filesOf(content string) model.Source {
	parts := strings.Split(content, "\n== ")
	source := sourceOf(parts[0])
	for _, part := range parts[1:] {
		path, text, _ := strings.Cut(part, "\n")
		source.Files = append(source.Files, model.SourceFile{Path: path, Text: text})
	}
	return source
}

// firstError loads a script and runs it for a few steps on one node. A comment
// "# --param NAME" sets NAME to 1.
func firstError(content string) string {
	source := filesOf(content)
	if _, name, found := strings.Cut(content, "# --param "); found {
		source.Params = map[string]string{name: "1"}
	}
	algorithm, err := FromSource(source)
	if err != nil {
		return "cannot load: " + err.Error()
	}
	net, _ := model.NewNetwork(model.Instance{IDs: []int{2}})
	c := model.Initial(algorithm, net)
	for range 3 {
		if steps := c.Steps(); len(steps) > 0 {
			_, _ = c.Apply(steps[len(steps)-1])
		}
	}
	if c.Failed() {
		return c.Nodes[0].Failure
	}
	for _, property := range algorithm.Claims {
		if property.Always != nil {
			_, err = property.Always(c)
		} else if property.Bound != nil {
			_, err = property.Bound(net)
		}
		if err != nil {
			return err.Error()
		}
	}
	return "no error"
}

func TestMessages(t *testing.T) {
	cases := mistakes(t)
	for i, c := range cases {
		content, want, _ := strings.Cut(c, beforeError)
		got := firstError(content)
		if got != want && !*rewrite {
			t.Errorf("%s\ngot  %s\nwant %s", content, got, want)
		}
		cases[i] = content + beforeError + got
	}
	if *rewrite {
		if err := os.WriteFile(mistakesFile, []byte(strings.Join(cases, betweenCases)+"\n"), 0o600); err != nil {
			t.Fatal(err)
		}
	}
}

func FuzzScript(f *testing.F) {
	for _, c := range mistakes(f) {
		if content, message, _ := strings.Cut(c, beforeError); !strings.Contains(message, "limit") {
			f.Add(content)
		}
	}
	for _, form := range pastedForms {
		f.Add(nodeOf(form.code))
	}
	f.Fuzz(func(t *testing.T, content string) {
		message := firstError(content)
		fromGo := strings.Contains(message, "runtime error") && !strings.Contains(content, "runtime")
		if strings.HasPrefix(message, "panic") || fromGo {
			t.Error(message)
		}
	})
}

func FuzzValue(f *testing.F) {
	for _, seed := range []string{
		"1", "-1.5e3", `("a", b"\xff", [None])`, "{1: set([LEADER])}", "set(1)", "{[]: 1}", "-'a'", "1,2",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, literal string) {
		value, err := parseValue(literal)
		if err != nil {
			return
		}
		written, err := formatValue(value)
		if err != nil {
			return
		}
		if again, err := parseValue(string(written)); err != nil || again.String() != string(written) {
			t.Errorf("%s is read back as %v, %v", written, again, err)
		}
	})
}
