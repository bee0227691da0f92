package words

import (
	"os/exec"
	"slices"
	"strings"
	"testing"
)

func TestSpelling(t *testing.T) {
	for _, c := range [][2]string{
		{Number(0), "0"}, {Number(999), "999"}, {Number(-123456), "-123,456"}, {Number(17243477), "17,243,477"},
		{Rough(9999), "9999"}, {Rough(999_600), "1M"}, {Rough(1 << 62), "5E"},
		{Seconds(0), "under 1 ms"}, {Seconds(0.25), "250 ms"}, {Seconds(3.94), "3.9 s"}, {Seconds(3725), "1h2m5s"},
		{Probability(2.0 / 3), "0.666667"}, {Probability(0.99999999), "0.99999999"}, {Probability(1 - 1e-15), "1"},
		{Shorten("ρρρρ", 3), "ρρ…"}, {Visible("a\tb\x1b\xff"), `a\tb\x1b` + "\ufffd"},
		{GreekName('Ω'), "Omega"}, {GreekName('σ'), "sigma"}, {GreekName('\u2126'), ""}, {GreekName('o'), ""},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
	if got := Width("ρe\u0301中"); got != 4 {
		t.Errorf("the width is %d, want 4", got)
	}
}

func TestAShellSplitsACommandIntoItsWords(t *testing.T) {
	shell, err := exec.LookPath("bash")
	if err != nil {
		t.Skip("there is no bash")
	}
	want := []string{"plain", "", "a b", "it's", `"$HOME"`, "`x`;*", "~", "{a,b}", "é\n\x1b'\\7", "A=1", "#!"}
	out, err := exec.CommandContext(t.Context(), shell, "-c", `printf '%s\0' `+Command(want...)).Output()
	got := strings.Split(strings.TrimSuffix(string(out), "\x00"), "\x00")
	if err != nil || !slices.Equal(got, want) {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestPrintable(t *testing.T) {
	got := Printable("é::\x1b[2J\r\n\t::error::")
	want := `é::\x1b[2J\r` + "\n\t" + `\::error::`
	if got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
