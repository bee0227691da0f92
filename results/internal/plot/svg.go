package plot

import (
	"fmt"
	"strings"

	"github.com/cocheck/cocheck/internal/words"
)

// The picture, and the edges of the area for points within it.
const (
	width, height       = 720, 400
	areaLeft, areaRight = 78, 560
	areaTop, areaBottom = 26, 350
	// inset keeps the first and the last point off the edges.
	inset = 22
)

const dashed = `stroke-dasharray="5 4"`

// SVG returns a file that is dark on white.
func (c *Chart) SVG() string {
	const opening = `xmlns="http://www.w3.org/2000/svg" color="#1c2128"`
	return c.svg(opening, `<rect width="100%" height="100%" fill="#ffffff"/>`+"\n")
}

// InlineSVG returns an element that takes the colour of its text from the page.
func (c *Chart) InlineSVG() string { return c.svg(`class="plot"`, "") }

type canvas struct {
	strings.Builder
	chart            *Chart
	left, right, top int
}

func (c *Chart) svg(attributes, background string) string {
	out := &canvas{chart: c}
	out.left, out.right, out.top = c.extent()
	step := tickDistance(out.top, 7)
	out.top = (out.top + step - 1) / step * step
	fmt.Fprintf(out, `<svg %s width="%d" height="%d" viewBox="0 0 %[2]d %[3]d" role="img" `+
		`font-family="sans-serif" font-size="13" fill="currentColor">`+"\n", attributes, width, height)
	fmt.Fprintf(out, "<title>Pulses against %s</title>\n%s", c.XLabel, background)
	out.axes(step)
	for i, series := range c.Series {
		out.series(series, "#"+c.colour(i))
	}
	out.legend()
	out.WriteString("</svg>\n")
	return out.String()
}

func (out *canvas) x(value int) float64 {
	if out.left == out.right {
		return (areaLeft + areaRight) / 2
	}
	return areaLeft + inset + (areaRight-areaLeft-2*inset)*float64(value-out.left)/float64(out.right-out.left)
}

func (out *canvas) y(pulses int) float64 {
	return areaBottom - (areaBottom-areaTop)*float64(pulses)/float64(out.top)
}

func (out *canvas) text(x, y float64, anchor, text string) {
	fmt.Fprintf(out, `<text x="%.1f" y="%.1f" text-anchor="%s">%s</text>`+"\n", x, y, anchor, text)
}

func (out *canvas) path(colour, attributes, format string, coordinates ...float64) {
	data := format
	for _, coordinate := range coordinates {
		data = strings.Replace(data, "_", fmt.Sprintf("%.1f", coordinate), 1)
	}
	fmt.Fprintf(out, `<path d="%s" fill="none" stroke="%s" %s/>`+"\n", data, colour, attributes)
}

func (out *canvas) dot(x, y float64, colour string) {
	fmt.Fprintf(out, `<circle cx="%.1f" cy="%.1f" r="3" fill="%s"/>`+"\n", x, y, colour)
}

func (out *canvas) axes(step int) {
	for pulses := 0; pulses <= out.top; pulses += step {
		out.path("currentColor", `opacity="0.15"`, "M_ _H_", areaLeft, out.y(pulses), areaRight)
		out.text(areaLeft-8, out.y(pulses)+4, "end", words.Number(pulses))
	}
	distance := tickDistance(out.right-out.left, 10)
	for value := (out.left + distance - 1) / distance * distance; value <= out.right; value += distance {
		out.path("currentColor", "", "M_ _v5", out.x(value), areaBottom)
		out.text(out.x(value), areaBottom+20, "middle", words.Number(value))
	}
	out.path("currentColor", "", "M_ _V_H_", areaLeft, areaTop, areaBottom, areaRight)
	out.text((areaLeft+areaRight)/2, height-8, "middle", out.chart.XLabel)
	out.text(areaLeft-8, areaTop-13, "end", "pulses")
}

func (out *canvas) series(series Series, colour string) {
	out.line(series, colour, dashed, func(p Point) *int { return p.Bound })
	out.line(series, colour, `opacity="0.45" stroke-width="3"`, func(p Point) *int { return p.Max })
	for _, point := range series.Points {
		x := out.x(point.X)
		if point.Bound != nil && len(series.Points) == 1 {
			out.path(colour, dashed, "M_ _h32", x-16, out.y(*point.Bound))
		}
		top := float64(areaTop)
		if point.Max != nil {
			top = out.y(*point.Max)
			out.dot(x, top, colour)
		}
		if hasRange(point) {
			out.path(colour, `stroke-width="1.5"`, "M_ _V_m-4 0h8", x, top, out.y(*point.Min))
		}
		if point.Unbounded {
			out.path(colour, `stroke-width="1.5"`, "M_ _l5 -8l5 8", x-5, areaTop+8)
		}
	}
}

// line joins the points that follow each other and have a value.
func (out *canvas) line(series Series, colour, attributes string, valueOf func(Point) *int) {
	var data string
	command := "M"
	for _, point := range series.Points {
		if value := valueOf(point); value == nil {
			command = "M"
		} else {
			data += fmt.Sprintf("%s%.1f %.1f", command, out.x(point.X), out.y(*value))
			command = "L"
		}
	}
	if data != "" {
		out.path(colour, attributes, data)
	}
}

func (out *canvas) legend() {
	const x, lineHeight = areaRight + 30, 19
	y := float64(areaTop)
	label := func(text string) {
		out.text(x+18, y+4, "start", text)
		y += lineHeight
	}
	out.dot(x, y, "currentColor")
	label("most")
	if out.chart.hasPoint(hasRange) {
		out.path("currentColor", `stroke-width="1.5"`, "M_ _v10m-4 0h8", x, y-6)
		label("least")
	}
	if out.chart.hasPoint(hasBound) {
		out.path("currentColor", dashed, "M_ _h23", x-11, y)
		label("stated bound")
	}
	if out.chart.hasPoint(func(p Point) bool { return p.Unbounded }) {
		out.path("currentColor", `stroke-width="1.5"`, "M_ _l5 -8l5 8", x-5, y+4)
		label("unbounded")
	}
	y += lineHeight / 2
	for i, series := range out.chart.Series {
		if out.chart.isInLegend(i) {
			out.dot(x, y, "#"+out.chart.colour(i))
			label(out.chart.SeriesLabel + " " + series.Name)
		}
	}
}
