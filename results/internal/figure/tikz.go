package figure

import (
	"fmt"
	"maps"
	"slices"
	"strings"
)

// The file finds out whether it was \input into a document or is one itself,
// in which case it makes one page of the picture's size.
const (
	tikzOpening = `% A space-time diagram from cocheck. Run pdflatex on this file,
% or \input it in a document that has \usepackage{tikz}.
\ifdefined\tikzpicture
  \def\cocheckend{}
\else
  \documentclass{article}
  \usepackage{tikz}
  \begin{document}
  \def\cocheckend{\egroup
    \pdfpagewidth=\wd0 \pdfpageheight=\dimexpr\ht0+\dp0\relax
    \hoffset=-1in \voffset=-1in \shipout\box0 \end{document}}
  \setbox0=\hbox\bgroup
\fi%
\begin{tikzpicture}[x=1pt, y=-1pt, every node/.style={inner sep=0pt}]
`
	tikzClosing = "\\end{tikzpicture}%\n\\cocheckend\n"
)

var tikzAnchors = map[string]string{"start": "base west", "middle": "base", "end": "base east"}

// TikZ returns LaTeX that needs no package but tikz, and is all ASCII.
func (d *Drawing) TikZ() string {
	// TeX has no length beyond 16,384 points.
	const pointsPerPixel, largest = 0.7, 14_000
	scale := min(pointsPerPixel, largest/max(d.Width, d.Height))
	var out strings.Builder
	out.WriteString(tikzOpening)
	for _, name := range slices.Sorted(maps.Keys(palette)) {
		fmt.Fprintf(&out, "\\definecolor{cocheck-%s}{HTML}{%s}\n", name, strings.ToUpper(palette[name]))
	}
	fmt.Fprintf(&out, "\\path (0,0) rectangle %s;\n", point{d.Width, d.Height}.tikz(scale))
	for s, shapes := range d.layers {
		if len(shapes) == 0 {
			continue
		}
		fmt.Fprintf(&out, "\\begin{scope}[cocheck/.style={%s}]\n", looks[s].tikz(scale))
		for _, drawn := range shapes {
			out.WriteString("  " + drawn.tikz(scale) + ";\n")
		}
		out.WriteString("\\end{scope}\n")
	}
	return out.String() + tikzClosing
}

func (l look) tikz(scale float64) string {
	if l.size > 0 {
		font := `\fontsize{10}{12}\sffamily`
		if l.bold {
			font += `\bfseries`
		}
		return fmt.Sprintf("text=cocheck-%s, font=%s, scale=%.3f, anchor=%s",
			l.fill, font, l.size*scale/10, tikzAnchors[l.anchor])
	}
	var options []string
	if l.fill != "" {
		options = append(options, "fill=cocheck-"+string(l.fill))
	}
	if l.stroke != "" {
		options = append(options, fmt.Sprintf("draw=cocheck-%s, line width=%.2fpt", l.stroke, l.width*scale))
	}
	if l.dash[0] > 0 {
		options = append(options, fmt.Sprintf("dash pattern=on %.2fpt off %.2fpt", l.dash[0]*scale, l.dash[1]*scale))
	}
	return strings.Join(options, ", ")
}

func (s shape) tikz(scale float64) string {
	var corners []string
	for _, p := range s.points {
		corners = append(corners, p.tikz(scale))
	}
	switch {
	case s.text != "":
		return fmt.Sprintf(`\node[cocheck] at %s {%s}`, corners[0], escapeTeX(s.text))
	case s.radius > 0:
		return fmt.Sprintf(`\path[cocheck] %s circle[radius=%spt]`, corners[0], number(s.radius*scale))
	case s.closed:
		corners = append(corners, "cycle")
	}
	return `\path[cocheck] ` + strings.Join(corners, " -- ")
}

func (p point) tikz(scale float64) string {
	return "(" + number(p.x*scale) + "," + number(p.y*scale) + ")"
}
