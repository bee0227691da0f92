package figure

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/cocheck/cocheck/internal/words"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results/internal/timeline"
)

const (
	margin     = 12.0
	gutter     = 62.0
	lineHeight = 15.0
	leastWidth = 520.0
	// longestNote and longestOutput are in characters.
	longestNote   = 52
	longestOutput = 14
)

// MostStepsInSVG is how many steps a browser draws without slowing down.
const MostStepsInSVG = 5000

// A Diagram is the layout of one execution.
type Diagram struct {
	t *timeline.Timeline
	// notes says that each row ends with a note on what its step changed.
	notes bool
	// compact shortens the labels and the rows, so that many nodes and steps fit a screen.
	compact bool
	// The steps after gapFrom and up to gapTo are left out, and share one row.
	gapFrom, gapTo            int
	spacing, width, rowHeight float64
	// legendWidth is zero where the legend is as wide as the diagram.
	legendWidth float64
}

// ForPage lays an execution out for a page. That shows the variables and the
// outputs anyway, so a wide diagram does without them.
func ForPage(t *timeline.Timeline) *Diagram {
	const mostNodesInFull = 6
	wide := t.Net.Size() > mostNodesInFull
	d := &Diagram{t: t, notes: !wide, compact: wide}
	d.layOut(MostStepsInSVG)
	if !wide {
		// The page scales a drawing to fit, so a legend as wide as a diagram with long notes would be tiny.
		d.legendWidth = leastWidth
	}
	return d
}

// layOut chooses the steps to leave out, and the sizes of rows and columns.
func (d *Diagram) layOut(mostSteps int) {
	t := d.t
	padding := 20.0
	d.rowHeight = 26
	d.gapFrom, d.gapTo = len(t.Steps), len(t.Steps)
	if d.compact {
		padding = 6
		if t.Loop == nil { // A loop's name needs two lines.
			d.rowHeight = 17
		}
	}
	if len(t.Steps) > mostSteps {
		d.gapFrom = mostSteps / 2
		d.gapTo = len(t.Steps) - mostSteps/2
	}
	d.spacing = max(30, min(110, 420/float64(t.Net.Size())))
	for node := range t.Last {
		for _, label := range slices.Concat(d.headLabels(node), d.footLabels(node)) {
			d.spacing = max(d.spacing, textWidth(smallLabel, label)+padding)
		}
	}
	widest := 0.0
	for _, event := range t.Events {
		if !d.isLeftOut(event.Time) {
			widest = max(widest, textWidth(noteLabel, d.note(event)))
		}
	}
	for _, line := range d.loopLines() {
		widest = max(widest, textWidth(loopLabel, line))
	}
	d.width = max(d.right()+widest+2*margin, leastWidth)
}

func (d *Diagram) isLeftOut(time int) bool { return time > d.gapFrom && time <= d.gapTo }

func (d *Diagram) x(node int) float64 { return gutter + (float64(node)+0.5)*d.spacing }

func (d *Diagram) right() float64 { return gutter + float64(d.t.Net.Size())*d.spacing }

// Y returns the middle of a step's row in [Diagram.Body]. The opening actions are step 0.
func (d *Diagram) Y(time int) float64 {
	row := time
	switch {
	case d.isLeftOut(time):
		row = d.gapFrom + 1
	case time > d.gapTo && d.gapTo > d.gapFrom:
		row -= d.gapTo - d.gapFrom - 1
	}
	// A loop starts with a row for its name.
	if d.t.Loop != nil && time > *d.t.Loop && (!d.isLeftOut(time) || *d.t.Loop <= d.gapFrom) {
		row++
	}
	return (float64(row) + 0.5) * d.rowHeight
}

func (d *Diagram) headLabels(node int) []string {
	known := d.t.Net.Knowledge(node)
	if d.compact {
		return []string{fmt.Sprint(node), fmt.Sprint(known.ID)}
	}
	labels := []string{fmt.Sprintf("node %d", node), fmt.Sprintf("ID %d", known.ID)}
	if node < len(d.t.Instance.Names) {
		labels = slices.Insert(labels, 1, words.Shorten(d.t.Instance.Names[node], longestOutput))
	}
	if known.Leader {
		labels = append(labels, "given leader")
	}
	if known.Input != "" {
		labels = append(labels, words.Shorten("input "+string(known.Input), longestOutput))
	}
	if d.t.Net.IsRing() && d.t.Net.ClockwisePort(node) != model.PortCW {
		labels = append(labels, "flipped")
	}
	return labels
}

func (d *Diagram) footLabels(node int) []string {
	last := d.t.Last[node]
	if d.compact {
		brief := map[model.Value]string{model.Undecided: "–", model.Leader: "★", model.NonLeader: "non"}
		return []string{cmp.Or(brief[last.Output], words.Shorten(last.ShownOutput(), 4))}
	}
	labels := []string{words.Shorten(last.ShownOutput(), longestOutput), last.State()}
	if last.Oriented {
		labels = append(labels, fmt.Sprintf("cw: port %d", last.Clockwise))
	}
	return labels
}

// note says what a step changed. The opening actions share a row, and have none.
func (d *Diagram) note(event *timeline.Event) string {
	if event.Time == 0 || !d.notes {
		return ""
	}
	note := strings.Join(event.Changes(), ", ")
	if event.Port != model.NoPort && d.t.NeedsPorts() {
		note = strings.TrimSuffix(fmt.Sprintf("on port %d: %s", event.Port, note), ": ")
	}
	return words.Shorten(note, longestNote)
}

// Head names the columns.
func (d *Diagram) Head() *Drawing {
	head := &Drawing{Width: d.width, Height: margin / 2, title: "The nodes"}
	for node := range d.t.Last {
		for i, label := range d.headLabels(node) {
			y := margin + float64(i)*lineHeight
			look := smallLabel
			if i == 0 {
				look = nodeLabel
			}
			head.label(look, point{d.x(node), y}, label)
			head.Height = max(head.Height, y+lineHeight/2+2)
		}
	}
	if d.compact {
		head.label(stepLabel, point{gutter - 8, margin}, "node")
		head.label(stepLabel, point{gutter - 8, margin + lineHeight}, "ID")
	}
	return head
}

// Of draws the executions of one trace side by side, with a title, a caption and a legend.
// Each shows at most so many steps, by leaving out the middle ones.
func Of(executions []*timeline.Timeline, mostSteps int) *Drawing {
	row := &Drawing{}
	var first *Diagram
	for _, t := range executions {
		d := &Diagram{t: t, notes: true}
		d.layOut(mostSteps)
		if first == nil {
			first = d
		}
		column := &Drawing{Width: d.width}
		if t.Fork != nil {
			column.paragraph(loopLabel, "the "+t.Fork.Ordinal()+" execution")
		}
		column.append(d.Head())
		column.append(d.Body())
		row.place(column, point{row.Width, 0})
	}
	figure := &Drawing{Width: row.Width, Height: margin / 2, title: first.t.Title()}
	figure.paragraph(titleLabel, first.t.Title())
	figure.append(row)
	figure.paragraph(captionLabel, timeline.Complaint(first.t.Property, first.t.Violation))
	figure.append(legendOf(executions, row.Width))
	if ports := first.portsNote(); ports != "" {
		figure.paragraph(legendLabel, ports)
	}
	return figure
}

// portsNote says which ports each edge of a graph joins, since the diagram has no place for the edges.
func (d *Diagram) portsNote() string {
	var edges []string
	for node := range d.t.Last {
		for port := range d.t.Net.Degree(node) {
			peer := d.t.Net.Peer(node, port)
			isLowerEnd := peer.Node > node || peer.Node == node && peer.Port > port
			if isLowerEnd {
				edges = append(edges, fmt.Sprintf("%d:%d-%d:%d", node, port, peer.Node, peer.Port))
			}
		}
	}
	if d.t.Net.IsRing() || len(edges) == 0 {
		return ""
	}
	return "Edges, as node:port: " + strings.Join(edges, ", ")
}

// append puts another drawing below this one, and takes its shapes.
func (d *Drawing) append(below *Drawing) { d.place(below, point{0, d.Height}) }

// place takes the shapes of another drawing, with its top left corner at a point, and grows to hold it.
func (d *Drawing) place(other *Drawing, at point) {
	for s, shapes := range other.layers {
		for _, moved := range shapes {
			for i, p := range moved.points {
				moved.points[i] = point{p.x + at.x, p.y + at.y}
			}
			d.add(style(s), moved)
		}
	}
	d.Width = max(d.Width, at.x+other.Width)
	d.Height = max(d.Height, at.y+other.Height)
}

// paragraph puts wrapped text below the drawing.
func (d *Drawing) paragraph(s style, text string) {
	const longest, leading = 600, 18
	fit := int((d.Width - 2*margin) / textWidth(s, "x"))
	rest := []rune(words.Shorten(words.Visible(text), longest))
	for len(rest) > 0 {
		end := min(len(rest), fit)
		for words.Width(string(rest[:end])) > fit {
			end--
		}
		line := string(rest[:end])
		if space := strings.LastIndexByte(line, ' '); end < len(rest) && space > 0 {
			line = line[:space+1]
		}
		d.label(s, point{margin, d.Height + margin}, strings.TrimSpace(line))
		rest = rest[len([]rune(line)):]
		d.Height += leading
	}
	d.Height += margin / 2
}
