// Package figure lays an execution out as a space-time diagram, and writes that
// as SVG or TikZ. Time runs down, and each node has a column.
package figure

import (
	"math"

	"github.com/cocheck/cocheck/internal/words"
)

// A Drawing is shapes in pixels, with y running down.
type Drawing struct {
	Width, Height float64
	title         string
	layers        [styleCount][]shape
}

type point struct{ x, y float64 }

// A shape is a text or a circle at one point, or else a path through several.
type shape struct {
	points []point
	closed bool
	radius float64
	text   string
	// step is set on the path of a pulse: it is the number of the step that consumes the pulse.
	step int
}

// A colour is named, so that a page can choose it to suit its theme.
type colour string

// palette is safe for colour-blind readers. Nothing is told apart by colour alone.
var palette = map[colour]string{
	"paper": "ffffff", "stripe": "f4f5f7", "ink": "1c2128", "faint": "5d6672", "rule": "aab2bd",
	"cw": "0b62b3", "ccw": "a84f00", "lead": "e3b008", "bad": "c2182b", "loop": "6f42c1", "tint": "efe8fb",
}

// A style is a layer of the drawing. Later ones lie on top.
type style int

const (
	stripe style = iota
	loopBand
	loopEdge
	afterlife
	lifeline
	leaderLine
	forward
	backward
	forwardHead
	backwardHead
	hollow
	solid
	alarm
	stepLabel
	noteLabel
	legendLabel
	loopLabel
	smallLabel
	nodeLabel
	alarmLabel
	titleLabel
	captionLabel
	styleCount
)

type look struct {
	stroke, fill colour
	width        float64
	// dash is the length of a dash and of a gap.
	dash [2]float64
	// size is that of the font, and is set only for text.
	size   float64
	bold   bool
	anchor string
}

var looks = [styleCount]look{
	stripe:       {fill: "stripe"},
	loopBand:     {fill: "tint"},
	loopEdge:     {stroke: "loop", width: 1.6},
	afterlife:    {stroke: "rule", width: 1, dash: [2]float64{1, 4}},
	lifeline:     {stroke: "rule", width: 1.6},
	leaderLine:   {stroke: "lead", width: 6},
	forward:      {stroke: "cw", width: 1.4},
	backward:     {stroke: "ccw", width: 1.4, dash: [2]float64{5, 3}},
	forwardHead:  {fill: "cw"},
	backwardHead: {fill: "ccw"},
	hollow:       {stroke: "ink", fill: "paper", width: 1.4},
	solid:        {fill: "ink"},
	alarm:        {stroke: "bad", width: 2},
	stepLabel:    {fill: "faint", size: 11, anchor: "end"},
	noteLabel:    {fill: "ink", size: 12, anchor: "start"},
	legendLabel:  {fill: "faint", size: 11, anchor: "start"},
	loopLabel:    {fill: "loop", size: 11, anchor: "start", bold: true},
	smallLabel:   {fill: "faint", size: 11, anchor: "middle"},
	nodeLabel:    {fill: "ink", size: 11, anchor: "middle", bold: true},
	alarmLabel:   {fill: "bad", size: 11, anchor: "middle", bold: true},
	titleLabel:   {fill: "ink", size: 13, anchor: "start", bold: true},
	captionLabel: {fill: "bad", size: 13, anchor: "start", bold: true},
}

// textWidth is a generous guess, as the reader's font is not known.
func textWidth(s style, text string) float64 {
	perColumn := 0.58
	if looks[s].bold {
		perColumn = 0.66
	}
	return float64(words.Width(words.Visible(text))) * looks[s].size * perColumn
}

func (d *Drawing) add(s style, drawn shape) { d.layers[s] = append(d.layers[s], drawn) }

func (d *Drawing) line(s style, points ...point) { d.add(s, shape{points: points}) }

func (d *Drawing) polygon(s style, points ...point) { d.add(s, shape{points: points, closed: true}) }

func (d *Drawing) box(s style, from, to point) {
	d.polygon(s, from, point{to.x, from.y}, to, point{from.x, to.y})
}

func (d *Drawing) circle(s style, centre point, radius float64) {
	d.add(s, shape{points: []point{centre}, radius: radius})
}

// label centres a text on the height of a point.
func (d *Drawing) label(s style, at point, text string) {
	if text != "" {
		d.add(s, shape{points: []point{{at.x, at.y + 0.35*looks[s].size}}, text: words.Visible(text)})
	}
}

// arrowhead points from one point to another, and stops a gap short of it.
func (d *Drawing) arrowhead(s style, from, to point, gap float64) {
	const length, halfWidth = 8, 3.2
	distance := math.Hypot(to.x-from.x, to.y-from.y)
	along := point{(to.x - from.x) / distance, (to.y - from.y) / distance}
	corner := func(back, aside float64) point {
		return point{to.x - along.x*back - along.y*aside, to.y - along.y*back + along.x*aside}
	}
	d.polygon(s, corner(gap, 0), corner(gap+length, halfWidth), corner(gap+length, -halfWidth))
}
