package terminal

import (
	"fmt"
	"strings"
	"time"

	"github.com/cocheck/cocheck/checker"
	"github.com/cocheck/cocheck/internal/words"
)

const (
	// Quick runs show nothing.
	liveAfter = 500 * time.Millisecond
	// Plain lines start this far apart and thin out, so that logs stay short.
	firstGap, longestGap = 3 * time.Second, time.Minute
	barWidth             = 20
)

// Progress returns the callback for one search. The label may be empty.
func (t *Terminal) Progress(label string) func(checker.Progress) {
	var first checker.Progress
	var phaseBegan time.Time
	return func(p checker.Progress) {
		now := t.now()
		if phaseBegan.IsZero() || p.Phase != first.Phase || p.Done < first.Done {
			first = p
			phaseBegan = now
		}
		elapsed := now.Sub(t.began)
		line := t.describe(p, elapsed) + timeLeft(p, p.Done-first.Done, now.Sub(phaseBegan))
		if label != "" {
			line += " - " + words.Visible(strings.Join(strings.Fields(label), " "))
		}
		switch {
		case t.width != nil && elapsed >= liveAfter:
			t.draw(line)
		case t.width == nil && now.Sub(t.shown) >= min(max(firstGap, elapsed/4), longestGap):
			t.shown = now
			t.Note(line)
		}
	}
}

func (t *Terminal) describe(p checker.Progress, elapsed time.Duration) string {
	line := p.Phase + ":"
	if p.VerdictKnown {
		line = "the verdict is known (Ctrl-C shows it); " + line
	}
	if p.Total > 0 {
		fraction := min(max(float64(p.Done)/float64(p.Total), 0), 1)
		if t.width != nil {
			filled := int(fraction * barWidth)
			line += " [" + strings.Repeat("#", filled) + strings.Repeat("-", barWidth-filled) + "]"
		}
		line += fmt.Sprintf(" %d%%,", int(fraction*100))
	}
	if p.Depth > 0 {
		line += fmt.Sprintf(" level %d,", p.Depth)
	}
	if p.Runs > 0 || p.Steps > 0 {
		return fmt.Sprintf("%s %s, %s, %s",
			line, words.Count(p.Runs, "run"), words.Count(p.Steps, "step"), elapsed.Round(time.Second))
	}
	// A decision diagram stops counting its states at this number.
	const mostCounted = 1e18
	if p.States >= mostCounted {
		line += " over"
	}
	return fmt.Sprintf("%s %s states, %s", line, words.Number(p.States), elapsed.Round(time.Second))
}

// timeLeft estimates from the work gained in this run and the time spent on it. It cannot
// go by p.Done, since a resumed run starts part of the way through.
func timeLeft(p checker.Progress, gained int64, spent time.Duration) string {
	const year = 365 * 24 * time.Hour
	if p.Total <= p.Done || gained <= 0 || spent < time.Second {
		return ""
	}
	left := float64(spent) * float64(p.Total-p.Done) / float64(gained)
	if left > float64(year) {
		return ", over a year left"
	}
	return fmt.Sprintf(", %s left", time.Duration(left).Round(time.Second))
}

// draw keeps off the last column, since a line that wraps cannot be redrawn.
func (t *Terminal) draw(line string) {
	columns := t.width() - 1
	length := 0
	var visible strings.Builder
	for _, r := range line {
		cells := words.Width(string(r))
		if length+cells > columns {
			break
		}
		visible.WriteRune(r)
		length += cells
	}
	// Spaces cover what is left of a longer line before this one.
	leftOver := max(min(t.drawn, columns)-length, 0)
	fmt.Fprint(t.Err, "\r"+visible.String()+strings.Repeat(" ", leftOver))
	t.drawn = length
}

func (t *Terminal) erase() {
	if t.drawn > 0 {
		// The terminal echoes an interrupt as ^C after the line.
		fmt.Fprint(t.Err, "\r"+strings.Repeat(" ", min(t.drawn+len("^C"), t.width()-1))+"\r")
		t.drawn = 0
	}
}
