package figure

import (
	"fmt"
	"html"
	"math"
	"strconv"
	"strings"

	"github.com/cocheck/cocheck/internal/words"
)

// SVG returns a whole file. It has a white background, so that it is legible on a page of any colour.
func (d *Drawing) SVG() string {
	paint := func(c colour) string { return "#" + palette[c] }
	paper := fmt.Sprintf(`<rect width="%s" height="%s" rx="6" fill="%s"/>`,
		number(d.Width), number(d.Height), paint("paper"))
	return `<?xml version="1.0" encoding="UTF-8"?>` + "\n" +
		d.svg(`xmlns="http://www.w3.org/2000/svg"`, "<title>"+escapeXML(d.title)+"</title>\n"+paper, paint)
}

// InlineSVG returns an element for a page, which defines each colour as a CSS variable.
func (d *Drawing) InlineSVG() string {
	return d.svg(`aria-label="`+escapeXML(d.title)+`"`, "", func(c colour) string { return "var(--" + string(c) + ")" })
}

func (d *Drawing) svg(attributes, prelude string, paint func(colour) string) string {
	var out strings.Builder
	const opening = `<svg %s role="img" width="%[2]s" height="%[3]s" viewBox="0 0 %[2]s %[3]s" ` +
		`font-family="Helvetica, Arial, sans-serif">` + "\n%[4]s\n"
	fmt.Fprintf(&out, opening, attributes, number(d.Width), number(d.Height), prelude)
	for s, shapes := range d.layers {
		if len(shapes) == 0 {
			continue
		}
		fmt.Fprintf(&out, "<g %s>\n", looks[s].svg(paint))
		for _, drawn := range shapes {
			out.WriteString(drawn.svg() + "\n")
		}
		out.WriteString("</g>\n")
	}
	return out.String() + "</svg>\n"
}

func (l look) svg(paint func(colour) string) string {
	attributes := `fill="none"`
	if l.fill != "" {
		attributes = `fill="` + paint(l.fill) + `"`
	}
	if l.stroke != "" {
		attributes += fmt.Sprintf(` stroke="%s" stroke-width="%g"`, paint(l.stroke), l.width)
	}
	if l.dash[0] > 0 {
		attributes += fmt.Sprintf(` stroke-dasharray="%g %g"`, l.dash[0], l.dash[1])
	}
	if l.size > 0 {
		attributes += fmt.Sprintf(` font-size="%g" text-anchor="%s"`, l.size, l.anchor)
	}
	if l.bold {
		attributes += ` font-weight="bold"`
	}
	return attributes
}

func (s shape) svg() string {
	x, y := number(s.points[0].x), number(s.points[0].y)
	switch {
	case s.text != "":
		return fmt.Sprintf(`<text x="%s" y="%s">%s</text>`, x, y, escapeXML(s.text))
	case s.radius > 0:
		return fmt.Sprintf(`<circle cx="%s" cy="%s" r="%s"/>`, x, y, number(s.radius))
	}
	path := "M" + x + " " + y
	for _, p := range s.points[1:] {
		path += "L" + number(p.x) + " " + number(p.y)
	}
	if s.closed {
		path += "Z"
	}
	if s.step > 0 {
		return fmt.Sprintf(`<path d="%s" data-step="%d"/>`, path, s.step)
	}
	return `<path d="` + path + `"/>`
}

func escapeXML(text string) string { return html.EscapeString(words.Visible(text)) }

// number rounds to a tenth. A value such as 0.25 may come out a last bit higher or lower
// on another processor, so a millionth is added to make it round up on all of them.
func number(value float64) string {
	return strconv.FormatFloat(math.Floor(value*10+0.5+1e-6)/10, 'f', -1, 64)
}
