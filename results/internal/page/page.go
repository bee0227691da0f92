// Package page writes a report and its executions as one HTML file that loads nothing.
package page

import (
	"embed"
	"html/template"
	"io"
	"slices"

	"github.com/cocheck/cocheck/internal/player"
	"github.com/cocheck/cocheck/internal/words"
	"github.com/cocheck/cocheck/results/internal/figure"
	"github.com/cocheck/cocheck/results/internal/report"
	"github.com/cocheck/cocheck/results/internal/timeline"
)

//go:embed page.html page.css page.js
var files embed.FS

// An Execution is one that the page steps through.
type Execution struct {
	*timeline.Timeline
	// Label tells it from the others, and Complaints has a sentence for each property that it violates.
	Label      string
	Complaints []string
}

type view struct {
	player.Assets
	Report   *report.Report
	Data     []*execution
	Drawings []drawings
	Plot     template.HTML
	// SummaryFirst is set unless the report is about the instance of its executions.
	SummaryFirst bool
}

// Write writes a report, with a player if there are executions.
func Write(w io.Writer, content *report.Report, executions []Execution) error {
	// Parsing here rather than at start-up keeps every other command from paying for it.
	page, assets, err := player.Load(files, template.FuncMap{"visible": words.Visible})
	if err != nil {
		return err
	}
	v := view{Assets: assets, Report: content}
	v.Plot = template.HTML(content.Plot) //nolint:gosec // A plot has no text but our own.
	onOtherInstance := func(e Execution) bool { return e.Title() != content.Title }
	v.SummaryFirst = len(executions) == 0 || slices.ContainsFunc(executions, onOtherInstance)
	for _, e := range executions {
		diagram := figure.ForPage(e.Timeline)
		v.Data = append(v.Data, executionOf(e, diagram))
		v.Drawings = append(v.Drawings, drawingsOf(diagram))
	}
	return page.Execute(w, v)
}

// drawings are the parts of a diagram, as SVG elements.
type drawings struct {
	Head   template.HTML `json:"head"`
	Body   template.HTML `json:"body"`
	Legend template.HTML `json:"legend"`
}

//nolint:gosec // A drawing escapes its own text.
func drawingsOf(diagram *figure.Diagram) drawings {
	return drawings{
		Head:   template.HTML(diagram.Head().InlineSVG()),
		Body:   template.HTML(diagram.Body().InlineSVG()),
		Legend: template.HTML(diagram.Legend().InlineSVG()),
	}
}
