package figure

import (
	"maps"
	"math"
	"slices"

	"github.com/cocheck/cocheck/internal/words"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results/internal/timeline"
)

// A route is a pulse's path, in two pieces if it wraps round the ring.
type route [][]point

func (r route) lastLeg() (from, to point) {
	piece := r[len(r)-1]
	return piece[len(piece)-2], piece[len(piece)-1]
}

// routeOf returns the path of a pulse that is sent from a port at the height top and
// arrives at the height bottom. The path stops short of the receiver's line by so many
// pixels. On a ring, clockwise is to the right.
func (d *Diagram) routeOf(from model.Endpoint, top, bottom, short float64) route {
	receiver := d.t.Net.Peer(from.Node, from.Port).Node
	start := point{d.x(from.Node), top}
	end := point{d.x(receiver), bottom}
	heading := math.Copysign(1, end.x-start.x)
	if d.t.Net.IsRing() {
		heading = map[string]float64{"cw": 1, "ccw": -1}[d.t.Direction(from)]
	} else if start.x == end.x {
		return route{{start, {start.x + 0.45*d.spacing, (top + bottom) / 2}, {end.x + short, end.y}}}
	}
	wraps := (end.x-start.x)*heading <= 0
	end.x -= heading * short
	if !wraps {
		return route{{start, end}}
	}
	half := heading * d.spacing / 2
	y := top + (bottom-top)*(d.spacing/2)/(d.spacing-short)
	return route{{start, {start.x + half, y}}, {{end.x + heading*short - half, y}, end}}
}

// draw draws a route, with an arrowhead where it leaves the diagram at one side to wrap
// round. It returns the style for the arrowhead at the route's end.
func (d *Diagram) draw(body *Drawing, from model.Endpoint, path route, step int) (head style) {
	line, head := forward, forwardHead
	if d.t.Direction(from) == "ccw" {
		line, head = backward, backwardHead
	}
	for _, piece := range path {
		body.add(line, shape{points: piece, step: step})
	}
	if len(path) > 1 {
		body.arrowhead(head, path[0][0], path[0][1], -2)
	}
	return head
}

func (d *Diagram) drawDelivery(body *Drawing, event *timeline.Event) {
	from := d.t.Net.Peer(event.Node, event.Port)
	path := d.routeOf(from, d.Y(event.Cause.Time), d.Y(event.Time), 0)
	start, end := path.lastLeg()
	head := d.draw(body, from, path, event.Time)
	body.arrowhead(head, start, end, markRadius+1)
}

// drawPending draws the pulses that nobody has consumed. Each ends in a small circle
// beside its receiver, and one circle stands for all the pulses that end at that spot.
func (d *Diagram) drawPending(body *Drawing, y float64) {
	const short = 13
	// Both are keyed by the x of a circle. A heading is 1 if the receiver is to its right, else -1.
	counts := map[float64]int{}
	headings := map[float64]float64{}
	for node := range d.t.Last {
		for port := range d.t.Net.Degree(node) {
			from := d.t.Net.Peer(node, port)
			drawn := -1.0
			for _, batch := range d.t.Pending(node, port) {
				top := d.Y(batch.Cause.Time)
				path := d.routeOf(from, top, y, short)
				_, end := path.lastLeg()
				counts[end.x] += batch.Count
				headings[end.x] = math.Copysign(1, d.x(node)-end.x)
				if top != drawn {
					d.draw(body, from, path, 0)
				}
				drawn = top
			}
		}
	}
	for _, x := range slices.Sorted(maps.Keys(counts)) {
		body.mark(waits, point{x, y})
		if counts[x] > 1 {
			label := words.Rough(counts[x]) + "×"
			body.label(nodeLabel, point{x - headings[x]*(textWidth(nodeLabel, label)/2+7), y + 5}, label)
		}
	}
	body.label(stepLabel, point{gutter - 8, y}, "in flight")
}
