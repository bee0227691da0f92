package results

import (
	"encoding/csv"
	"errors"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/cocheck/cocheck/results/internal/plot"
)

var errNoCost = errors.New("the result has no cost to plot: sweep with --cost, such as --cost nodes")

// WriteCostSVG plots a sweep's pulses against its first axis, with a series for each value of the second.
func WriteCostSVG(w io.Writer, sweep *Sweep) error {
	if len(sweep.Scope.Cost) == 0 {
		return errNoCost
	}
	return writeString(w, sweep.chart().SVG())
}

// WriteCostTeX writes the plot of [WriteCostSVG] for a LaTeX document that uses pgfplots.
func WriteCostTeX(w io.Writer, sweep *Sweep) error {
	if len(sweep.Scope.Cost) == 0 {
		return errNoCost
	}
	return writeString(w, sweep.chart().TeX())
}

// WriteCostCSV writes the rows of a sweep's cost. Where there is no number, the cell is empty and a note says why.
func WriteCostCSV(w io.Writer, sweep *Sweep) error {
	if len(sweep.Scope.Cost) == 0 {
		return errNoCost
	}
	var header []string
	for _, axis := range sweep.Scope.Cost {
		header = append(header, strings.ReplaceAll(string(axis), "-", "_"))
	}
	records := [][]string{append(header, "min", "max", "bound", "note")}
	cell := func(number *int) string {
		if number == nil {
			return ""
		}
		return strconv.Itoa(*number)
	}
	for _, row := range sweep.Cost {
		var record []string
		for _, axis := range sweep.Scope.Cost {
			record = append(record, cell(row.on(axis)))
		}
		records = append(records, append(record, cell(row.Min), cell(row.Max), cell(row.Bound), row.whyNoMost()))
	}
	return csv.NewWriter(w).WriteAll(records)
}

func (s *Sweep) chart() *plot.Chart {
	axes := s.Scope.Cost
	chart := &plot.Chart{XLabel: axes[0].title()}
	if len(axes) > 1 {
		chart.SeriesLabel = axes[1].title()
	}
	bySecondAxis := map[int][]plot.Point{}
	for _, row := range s.Cost {
		place := append(row.place(axes), 0)
		point := plot.Point{X: place[0], Min: row.Min, Max: row.Max, Bound: row.Bound, Unbounded: row.Unbounded}
		bySecondAxis[place[1]] = append(bySecondAxis[place[1]], point)
	}
	for _, value := range slices.Sorted(maps.Keys(bySecondAxis)) {
		chart.Series = append(chart.Series, plot.Series{Name: strconv.Itoa(value), Points: bySecondAxis[value]})
	}
	return chart
}
