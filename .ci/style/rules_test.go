package main

import (
	"strings"
	"testing"
)

func TestRules(t *testing.T) {
	faultOfStatement := map[string]string{
		"if err := f(); err != nil {}":    "",
		"a, b = b, a":                     "",
		"a, b, c := f()":                  "",
		"x = (a < b) == (c < d)":          "",
		"// " + strings.Repeat("é", 117):  "",
		"// " + strings.Repeat("é", 118):  "121 columns",
		"if o.limited = true; o.stops {}": "the if hides",
		"if n++; n > 1 {}":                "the if hides",
		"switch f(); x {}":                "the switch hides",
		"a, b, c = 1, 2, 3":               "three or more",
		"x = label == 1 == wanted":        "a comparison of a comparison",
	}
	for statement, want := range faultOfStatement {
		faults, err := checkSource("x.go", "package x\nfunc _() {\n"+statement+"\n}\n")
		if err != nil {
			t.Fatal(err)
		}
		got := strings.Join(faults, "\n")
		if (got == "") != (want == "") || !strings.Contains(got, want) {
			t.Errorf("%s: got %q, want %q", statement, got, want)
		}
	}
}
