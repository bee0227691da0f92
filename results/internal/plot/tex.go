package plot

import (
	"fmt"
	"strings"
)

// TeX returns a tikzpicture to \input in a document that uses pgfplots.
func (c *Chart) TeX() string {
	var out strings.Builder
	out.WriteString("% This needs \\usepackage{pgfplots}. Dots are the most pulses, bars go down to the least,\n" +
		"% dashed lines are the stated bound, and triangles mean unbounded.\n\\begin{tikzpicture}\n")
	for i := range c.Series {
		fmt.Fprintf(&out, "\\definecolor{series%d}{HTML}{%s}\n", i, c.colour(i))
	}
	left, right, top := c.extent()
	fmt.Fprintf(&out, "\\begin{axis}[xlabel={%s}, ylabel={pulses}, ymin=0, xmin=%g, xmax=%g, xtick distance=%d,\n"+
		"  legend pos=outer north east, legend cell align=left]\n",
		c.XLabel, float64(left)-0.5, float64(right)+0.5, tickDistance(right-left, 10))
	for i, series := range c.Series {
		var most, bounds, unbounded string
		for _, point := range series.Points {
			end := top
			if point.Max != nil {
				end = *point.Max
				most += fmt.Sprintf(" (%d,%d)", point.X, end)
			}
			if hasRange(point) {
				addPlot(&out, i, "mark=-, forget plot", fmt.Sprintf(" (%d,%d) (%[1]d,%[3]d)", point.X, *point.Min, end))
			}
			if point.Bound != nil {
				bounds += fmt.Sprintf(" (%d,%d)", point.X, *point.Bound)
			}
			if point.Unbounded {
				unbounded += fmt.Sprintf(" (%d,%d)", point.X, top)
			}
		}
		addPlot(&out, i, "dashed, forget plot", bounds)
		addPlot(&out, i, "only marks, mark=triangle, forget plot", unbounded)
		if c.isInLegend(i) && most != "" {
			addPlot(&out, i, "only marks, mark size=1.5pt", most)
			fmt.Fprintf(&out, "\\addlegendentry{%s %s}\n", c.SeriesLabel, series.Name)
		} else {
			addPlot(&out, i, "only marks, mark size=1.5pt, forget plot", most)
		}
	}
	out.WriteString("\\end{axis}\n\\end{tikzpicture}\n")
	return out.String()
}

func addPlot(out *strings.Builder, series int, style, coordinates string) {
	if coordinates != "" {
		fmt.Fprintf(out, "\\addplot[series%d, %s] coordinates {%s };\n", series, style, coordinates)
	}
}
