package terminal

import (
	"strings"
	"testing"
	"time"

	"github.com/cocheck/cocheck/checker"
)

// sweep reports progress every 200 ms of a made-up clock, one unit of 100 at a time.
func sweep(t *Terminal, reports int, resumedAt int64) {
	now := t.began
	t.now = func() time.Time { return now }
	report := t.Progress("case\n1")
	for done := range int64(reports) {
		report(checker.Progress{Phase: "sweeping", States: 1000 * done, Done: resumedAt + done, Total: 100})
		now = now.Add(200 * time.Millisecond)
	}
}

func TestQuickRunsShowNothing(t *testing.T) {
	for _, width := range []func() int{nil, func() int { return 80 }} {
		var out, err strings.Builder
		term := New(&out, &err)
		term.width = width
		sweep(term, 3, 0)
		if err.Len() > 0 || term.Color {
			t.Errorf("got %q, and colour is %v", &err, term.Color)
		}
	}
}

func TestLogsGetOccasionalLinesWithTheTimeLeft(t *testing.T) {
	var err strings.Builder
	sweep(New(nil, &err), 31, 50)
	want := "cocheck: sweeping: 65%, 15,000 states, 3s, 7s left - case 1\ncocheck: sweeping: " +
		"80%, 30,000 states, 6s, 4s left - case 1\n"
	if err.String() != want {
		t.Errorf("got %q, want %q", &err, want)
	}
}

func TestScreensGetOneLineThatIsErased(t *testing.T) {
	var screen strings.Builder
	term := New(&screen, &screen)
	term.width = func() int { return 41 }
	sweep(term, 51, 0)
	if err := term.Print("result"); err != nil {
		t.Fatal(err)
	}
	want := "\rsweeping: [##########----------] 50%, 50\r" + strings.Repeat(" ", 40) + "\rresult"
	if got := screen.String(); !strings.HasSuffix(got, want) || strings.Contains(got, "\n") {
		t.Errorf("got %q, want it to end in %q", got, want)
	}
}
