package figure

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cocheck/cocheck/internal/words"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results/internal/timeline"
)

// Body draws a row for each step, and then each node's last status.
func (d *Diagram) Body() *Drawing {
	body := &Drawing{Width: d.width, title: "Space-time diagram"}
	bottom := d.Y(len(d.t.Steps)) + d.rowHeight/2
	if d.t.Loop != nil {
		d.drawLoop(body, bottom)
	}
	if d.t.Fork != nil {
		d.drawFork(body)
	}
	if d.t.InFlight() > 0 {
		d.drawPending(body, bottom+d.rowHeight/2)
		bottom += d.rowHeight
	}
	for _, event := range d.t.Events {
		d.drawLife(body, event, bottom)
		if !d.isLeftOut(event.Time) {
			d.drawEvent(body, event)
		}
		if event.Cause != nil && (!d.isLeftOut(event.Time) || !d.isLeftOut(event.Cause.Time)) {
			d.drawDelivery(body, event)
		}
	}
	body.label(stepLabel, point{gutter - 8, d.Y(0)}, "start")
	if d.gapTo > d.gapFrom {
		y := d.Y(d.gapTo)
		body.box(hollow, point{gutter, y - d.rowHeight/2}, point{d.right(), y + d.rowHeight/2})
		body.label(nodeLabel, point{(gutter + d.right()) / 2, y}, words.Count(d.gapTo-d.gapFrom, "step")+" left out")
	}
	d.drawFoot(body, bottom+4)
	return body
}

func (d *Diagram) drawEvent(body *Drawing, event *timeline.Event) {
	at := point{d.x(event.Node), d.Y(event.Time)}
	body.mark(markOf(event), at)
	if event.Time == 0 {
		return
	}
	if event.Time%2 == 1 {
		body.box(stripe, point{0, at.y - d.rowHeight/2}, point{d.width, at.y + d.rowHeight/2})
	}
	body.label(stepLabel, point{gutter - 8, at.y}, fmt.Sprint(event.Time))
	body.label(noteLabel, point{d.right() + margin, at.y}, d.note(event))
}

// drawLife draws a node's vertical line, which is in one style while the node runs, in
// another while it leads, and in a third once it has ended. Each stretch is drawn when
// it is over: at the event that changes the style, or at the node's last event.
func (d *Diagram) drawLife(body *Drawing, event *timeline.Event, bottom float64) {
	segment := func(end *timeline.Event, y float64) {
		start := end
		for start.Previous != nil && lifeOf(start.Previous) == lifeOf(end) {
			start = start.Previous
		}
		body.line(lifeOf(end), point{d.x(end.Node), d.Y(start.Time)}, point{d.x(end.Node), y})
	}
	if event.Previous != nil && lifeOf(event.Previous) != lifeOf(event) {
		segment(event.Previous, d.Y(event.Time))
	}
	if event == d.t.Last[event.Node] {
		segment(event, bottom)
	}
}

func lifeOf(event *timeline.Event) style {
	switch {
	case event.Terminated || event.Failure != "":
		return afterlife
	case event.Output == model.Leader:
		return leaderLine
	default:
		return lifeline
	}
}

// drawLoop tints the steps that repeat, with an arrow from the last back to the first.
func (d *Diagram) drawLoop(body *Drawing, bottom float64) {
	const left, right = 5, 18
	first := d.Y(*d.t.Loop + 1)
	top := first - 1.5*d.rowHeight
	if d.isLeftOut(*d.t.Loop + 1) {
		top = d.Y(d.gapTo) + d.rowHeight/2
	}
	body.box(loopBand, point{0, top}, point{d.width, bottom})
	middle := top + d.rowHeight/2
	tip := point{right, middle}
	body.line(loopEdge, point{right, bottom - 4}, point{left, bottom - 4}, point{left, middle}, tip)
	body.line(loopEdge, point{right - 5, middle - 4}, tip, point{right - 5, middle + 4})
	lines := d.loopLines()
	for i, line := range lines {
		y := top + d.rowHeight*(float64(i)+0.5)/float64(len(lines))
		body.label(loopLabel, point{d.right() + margin, y}, line)
	}
}

// drawFork draws a line below the last step that two executions share.
func (d *Diagram) drawFork(body *Drawing) {
	y := d.Y(d.t.Fork.Shared) + d.rowHeight/2
	body.line(loopEdge, point{margin, y}, point{d.width - margin, y})
}

func (d *Diagram) loopLines() []string {
	if d.t.Loop == nil {
		return nil
	}
	return strings.SplitAfter(d.t.LoopNote(), "for ever, ")
}

func (d *Diagram) drawFoot(body *Drawing, top float64) {
	body.Height = top
	if d.compact {
		body.label(stepLabel, point{gutter - 8, top + margin}, "output")
	}
	for node := range d.t.Last {
		labels := d.footLabels(node)
		blamed := slices.Contains(d.t.Blamed(), node)
		for i, label := range labels {
			look := smallLabel
			if blamed {
				look = alarmLabel
			} else if i == 0 {
				look = nodeLabel
			}
			body.label(look, point{d.x(node), top + margin + float64(i)*lineHeight}, label)
		}
		bottom := top + float64(len(labels))*lineHeight + 9
		if blamed {
			body.box(alarm, point{d.x(node) - d.spacing/2 + 2, top}, point{d.x(node) + d.spacing/2 - 2, bottom})
		}
		body.Height = max(body.Height, bottom+margin/2)
	}
}
