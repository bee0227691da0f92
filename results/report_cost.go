package results

import (
	"fmt"
	"maps"
	"slices"

	"github.com/cocheck/cocheck/internal/builtin"
	"github.com/cocheck/cocheck/internal/words"
	"github.com/cocheck/cocheck/results/internal/fit"
	"github.com/cocheck/cocheck/results/internal/report"
	"github.com/cocheck/cocheck/results/internal/timeline"
)

// spellings has, for each axis, its name in a report and in a script's function of net.
var spellings = map[Axis]struct{ title, inScript string }{
	AxisNodes:    {"nodes", "net.n"},
	AxisEdges:    {"edges", "len(net.edges)"},
	AxisDiameter: {"diameter", "net.diameter"},
	AxisMinID:    {"min ID", "net.min_id"},
	AxisMaxID:    {"max ID", "net.max_id"},
}

func (a Axis) title() string { return spellings[a].title }

// conjecture returns a polynomial in the axes that is the most pulses of every row, or "" if there is none.
func conjecture(axes []Axis, rows []CostRow) string {
	var points []fit.Point
	for _, row := range rows {
		if row.Max == nil {
			return ""
		}
		points = append(points, fit.Point{At: row.place(axes), Value: *row.Max})
	}
	terms, found := fit.Polynomial(points)
	if !found {
		return ""
	}
	var names []string
	for _, axis := range axes {
		names = append(names, spellings[axis].inScript)
	}
	return fit.Format(terms, names)
}

// whyNoMost says why a row has no Max, or returns "" if it has one.
func (r CostRow) whyNoMost() string {
	switch {
	case r.Unbounded:
		return "unbounded"
	case r.Unknown:
		return "not worked out"
	case r.Max == nil:
		return "none ends"
	}
	return ""
}

func (s *Sweep) describeCost(r *reporter) {
	if len(s.Scope.Cost) == 0 {
		return
	}
	add := func(elements ...report.Element) { r.out.Summary = append(r.out.Summary, elements...) }
	if len(s.Cost) > 0 {
		add(report.Heading("Pulses in a complete execution"), s.costTable())
		r.out.Plot = s.chart().InlineSVG()
	}
	if s.Stop != "" {
		add(report.Paragraph(report.Doubt, "The pulses are left out where the sweep has not seen every instance."))
	}
	if tightness := s.tightness(); tightness != "" {
		add(report.Paragraph(report.Plain, tightness))
	}
	if s.CostConjecture != "" {
		add(report.Paragraph(report.Plain, "A conjecture, not proved beyond these rows, that gives the most of each:"),
			report.Element{Command: "def pulses(net): return " + s.CostConjecture})
	}
	add(s.replayOfDearest()...)
}

func (s *Sweep) costTable() report.Element {
	table := &report.Table{}
	for _, axis := range s.Scope.Cost {
		table.Columns = append(table.Columns, report.Column{Title: axis.title(), Numbers: true})
	}
	for _, title := range []string{"least", "most", "stated bound"} {
		table.Columns = append(table.Columns, report.Column{Title: title, Numbers: true})
	}
	table.Columns = append(table.Columns, report.Column{}, report.Column{Title: "most on"})
	number := func(value *int, otherwise string) string {
		if value == nil {
			return otherwise
		}
		return words.Number(*value)
	}
	for _, row := range s.Cost {
		var cells []string
		for _, value := range row.place(s.Scope.Cost) {
			cells = append(cells, words.Number(value))
		}
		var remark, instance string
		if row.isTight() {
			remark = "tight"
		} else if row.Bound != nil && (row.Unbounded || row.Max != nil && *row.Max > *row.Bound) {
			remark = "exceeded"
		}
		if row.MaxOn != nil {
			instance = timeline.Instance(*row.MaxOn) + s.valuesIn(s.dearestOf(row))
		}
		cells = append(cells, number(row.Min, ""), number(row.Max, row.whyNoMost()), number(row.Bound, ""))
		table.Add(report.Plain, append(cells, remark, instance)...)
	}
	return table.Element()
}

func (s *Sweep) tightness() string {
	var withBoth, tight int
	for _, row := range s.Cost {
		if row.Bound != nil && row.Max != nil {
			withBoth++
		}
		if row.isTight() {
			tight++
		}
	}
	switch {
	case withBoth == 0 || s.Shard != nil:
		return ""
	case tight == len(s.Cost):
		return "The stated bound is tight in every row."
	}
	return fmt.Sprintf("The stated bound is tight in %d of %s.", tight, words.Count(len(s.Cost), "row"))
}

// dearestOf returns a stand-in for the check of a row's MaxOn, which names its instance and constants.
func (s *Sweep) dearestOf(row CostRow) *Check {
	source := s.Algorithm
	source.Params = map[string]string{}
	maps.Copy(source.Params, s.Algorithm.Params)
	for i, constant := range s.Scope.Vary {
		source.Params[constant.Name] = row.MaxWith[i]
	}
	return &Check{Algorithm: source, Instance: *row.MaxOn}
}

// replayOfDearest says how to see an execution that sends the most pulses of all rows.
func (s *Sweep) replayOfDearest() []report.Element {
	bounded := slices.DeleteFunc(slices.Clone(s.Cost), func(row CostRow) bool { return row.Max == nil })
	if len(bounded) == 0 {
		return nil
	}
	row := slices.MaxFunc(bounded, func(a, b CostRow) int { return *a.Max - *b.Max })
	if len(s.Algorithm.Files) == 0 && !builtin.Is(s.Algorithm) {
		const advice = "To see a row's dearest execution, call checker.Simulate on its instance with Dearest set."
		return []report.Element{report.Paragraph(report.Plain, advice)}
	}
	command := append([]string{"cocheck", "simulate", asOperand(s.Algorithm.Name)}, words.Flags(*row.MaxOn)...)
	for _, param := range timeline.Params(s.dearestOf(row).Algorithm) {
		command = append(command, "--param", param)
	}
	advice := fmt.Sprintf("To see an execution that sends %s, or likewise the dearest of another row:",
		words.Count(*row.Max, "pulse"))
	return []report.Element{
		report.Paragraph(report.Plain, advice),
		{Command: words.Command(append(command, "--dearest")...)},
	}
}
