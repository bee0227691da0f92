package figure

import (
	"cmp"
	"slices"

	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results/internal/timeline"
)

const markRadius = 3.6

// A mark is a symbol on a node's line, named as in the legend.
type mark string

const (
	acts       mark = "step"
	idles      mark = "step without a pulse"
	terminates mark = "terminates"
	fails      mark = "fails"
	waits      mark = "not consumed"
)

func markOf(event *timeline.Event) mark {
	switch {
	case event.Failure != "":
		return fails
	case event.Terminated:
		return terminates
	case event.Port == model.NoPort && event.Time > 0:
		return idles
	default:
		return acts
	}
}

func (d *Drawing) mark(m mark, at point) {
	const r = markRadius + 1.4
	switch m {
	case acts:
		d.circle(solid, at, markRadius)
	case waits:
		d.circle(hollow, at, markRadius+0.6)
	case idles:
		d.polygon(hollow, point{at.x - r, at.y}, point{at.x, at.y - r}, point{at.x + r, at.y}, point{at.x, at.y + r})
	case terminates:
		d.box(solid, point{at.x - r, at.y - r}, point{at.x + r, at.y + r})
	case fails:
		d.line(alarm, point{at.x - r, at.y - r}, point{at.x + r, at.y + r})
		d.line(alarm, point{at.x - r, at.y + r}, point{at.x + r, at.y - r})
	}
}

// Legend explains the symbols that the diagram uses.
func (d *Diagram) Legend() *Drawing {
	return legendOf([]*timeline.Timeline{d.t}, cmp.Or(d.legendWidth, d.width))
}

func legendOf(executions []*timeline.Timeline, legendWidth float64) *Drawing {
	const sampleWidth = 26
	t := executions[0]
	legend := &Drawing{Width: legendWidth, title: "Legend"}
	at := point{margin, margin}
	// entry makes room for a sample, names it, and returns its two ends.
	entry := func(name string, sample float64) (left, right point) {
		width := sample + 6 + textWidth(legendLabel, name)
		if at.x+width > legend.Width-margin {
			at = point{margin, at.y + lineHeight + 3}
		}
		left, right = at, point{at.x + sample, at.y}
		legend.label(legendLabel, point{right.x + 6, at.y}, name)
		at.x += width + 14
		return left, right
	}
	arrow := func(line, head style, name string) {
		left, right := entry(name, sampleWidth)
		legend.line(line, left, point{right.x - 6, right.y})
		legend.arrowhead(head, left, right, 0)
	}
	uses := func(matches func(*timeline.Event) bool) bool {
		return slices.ContainsFunc(executions, func(t *timeline.Timeline) bool {
			return slices.ContainsFunc(t.Events, matches)
		})
	}
	leavesPulses := slices.ContainsFunc(executions, func(t *timeline.Timeline) bool { return t.InFlight() > 0 })
	if t.Net.IsRing() {
		arrow(forward, forwardHead, "clockwise pulse")
		arrow(backward, backwardHead, "counterclockwise")
	} else {
		arrow(forward, forwardHead, "pulse")
	}
	for _, m := range []mark{idles, terminates, fails, waits} {
		if m == waits && leavesPulses || uses(func(event *timeline.Event) bool { return markOf(event) == m }) {
			left, _ := entry(string(m), 10)
			legend.mark(m, point{left.x + 5, left.y})
		}
	}
	if uses(func(event *timeline.Event) bool { return lifeOf(event) == leaderLine }) {
		left, _ := entry("leader", 6)
		legend.line(leaderLine, point{left.x + 3, left.y - 7}, point{left.x + 3, left.y + 7})
	}
	if t.Fork != nil {
		left, right := entry("where the executions part", sampleWidth)
		legend.line(loopEdge, left, right)
	}
	if len(t.Blamed()) > 0 {
		left, right := entry("violation", 14)
		legend.box(alarm, point{left.x, left.y - 5}, point{right.x, right.y + 5})
	}
	if t.Net.IsRing() {
		entry("(the ring wraps round at the sides)", -6)
	}
	legend.Height = at.y + margin + 2
	return legend
}
