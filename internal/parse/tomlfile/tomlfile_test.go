package tomlfile

import (
	"errors"
	"fmt"
	"strings"
	"testing"
)

const sample = `format = 1
[[sweep]] # first
"nodes" = "1-3"
param.A = true

[[check]]
ids = [
  0x10, # sixteen
  1_000,
]
inputs = ["a", 'b"', [1, 2]]
param = { A = 1, B = "x" }
[[check]]
[check.param]
C = 2.5
`

func TestReadKeepsOrderAndLines(t *testing.T) {
	sections, err := Read(sample)
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, section := range sections {
		for _, entry := range section.Entries {
			got = append(got, fmt.Sprintf("%s@%d %s.%s@%d %s", section.Name, section.Line, entry.Key, entry.Field,
				entry.Line, entry.Value.Text))
		}
	}
	want := `@1 format.@1 1
sweep@2 nodes.@3 1-3
sweep@2 param.A@4 True
check@6 ids.@7 [16, 1000]
check@6 inputs.@11 ["a", "b\"", [1, 2]]
check@6 param.A@12 1
check@6 param.B@12 x
check@13 param.C@15 2.5`
	if got := strings.Join(got, "\n"); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestErrorsNameTheWholeCharacter(t *testing.T) {
	for content, want := range map[string]string{
		"ids = “1”": "U+201C '“'", "– x": "U+2013 '–'", `a = "é" ρ`: "U+03C1 'ρ'", `a = "ü\é"`: "U+00E9 'é'",
		"[[check]]\u00ad": "U+00AD", "a = 1\nb = −1": "U+2212", "a =\u00a01": "U+00A0", "a = 😀": "U+1F600",
		"```toml\na = 1\n```": "Markdown fence",
	} {
		if _, err := Read(content); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", content, err, want)
		}
	}
}

func FuzzRead(f *testing.F) {
	seeds := []string{
		sample, "[a]", "[a.b]", "a.b.c = 1", "a = [{}]", "a = 1979-05-27", "a = 010", `"" = 1`, "a = \"\\",
	}
	for _, seed := range seeds {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, content string) {
		sections, err := Read(content)
		if err == nil && len(sections) == 0 {
			t.Fatal("the unnamed section is missing")
		}
		located, ok := errors.AsType[*Error](err)
		if err != nil && (!ok || located.Line < 1 || located.Line > strings.Count(content, "\n")+1) {
			t.Errorf("the error %#v names no line of %q", err, content)
		}
	})
}
