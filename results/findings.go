package results

import (
	"cmp"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results/internal/gate"
	"github.com/cocheck/cocheck/results/internal/report"
	"github.com/cocheck/cocheck/results/internal/timeline"
)

var outcomes = map[Verdict]gate.Outcome{Holds: gate.Passed, Violated: gate.Failed, Inconclusive: gate.Undecided}

// runOf lists a result's findings for a CI system. They pass only if the result holds.
func runOf(result Result) (gate.Run, error) {
	content, err := reportOf(result, false)
	if err != nil {
		return gate.Run{}, err
	}
	whole := findingOf("verdict", result.verdict(), content)
	whole.Warnings = gateWarnings(sourceOf(result), WarningsOf(result))
	run := gate.Run{Name: content.Title, Warnings: whole.Warnings}
	switch result := result.(type) {
	case *Check:
		run.Seconds = result.Seconds
		run.Findings = propertyFindings(result.Algorithm, result.Properties, whole)
	case *Sweep:
		run.Seconds = result.Seconds
		run.Findings = propertyFindings(result.Algorithm, result.Properties, whole)
	case *Hunt:
		run.Seconds = result.Seconds
		run.Findings = result.findings(whole)
	case *Suite:
		run.Name = result.File
		run.Seconds = result.Seconds
		run.Findings, err = result.caseFindings()
		for i := range run.Warnings {
			run.Warnings[i].File = filepath.ToSlash(result.File)
		}
	case *Replay:
		whole.File, whole.Line = placeOf(result.Trace.Algorithm, result.Trace)
	}
	// A CI system goes by the findings alone, so one of them must have the outcome of the whole.
	sameOutcome := func(finding gate.Finding) bool { return finding.Outcome == whole.Outcome }
	if !slices.ContainsFunc(run.Findings, sameOutcome) {
		run.Findings = append(run.Findings, whole)
	}
	return run, err
}

func sourceOf(result Result) model.Source {
	switch result := result.(type) {
	case *Check:
		return result.Algorithm
	case *Sweep:
		return result.Algorithm
	case *Hunt:
		return result.Algorithm
	}
	return model.Source{}
}

// gateWarnings gives each warning a file and a line. If its message starts with a place,
// as in "ring.star:12: …", that is used. Otherwise it points to the script as a whole.
func gateWarnings(algorithm model.Source, warnings []Warning) []gate.Warning {
	placed := make([]gate.Warning, len(warnings))
	for i, warning := range warnings {
		placed[i] = gate.Warning{Kind: string(warning.Kind), Message: warning.Message}
		placed[i].File, _ = placeOf(algorithm, nil)
		for _, file := range algorithm.Files {
			path := timeline.PathOf(algorithm, file.Path)
			rest, found := strings.CutPrefix(warning.Message, file.Path+":")
			if !found {
				rest, found = strings.CutPrefix(filepath.ToSlash(warning.Message), path+":")
			}
			if found {
				digits, _, _ := strings.Cut(rest, ":")
				placed[i].File = path
				placed[i].Line, _ = strconv.Atoi(digits)
			}
		}
	}
	return placed
}

func findingOf(name string, verdict Verdict, content *report.Report) gate.Finding {
	return gate.Finding{
		Name:    name,
		Outcome: outcomes[verdict],
		Message: content.Title + ": " + content.Verdict.String(),
		Details: content.Text(false),
	}
}

func propertyFindings(algorithm model.Source, properties []Property, whole gate.Finding) []gate.Finding {
	findings := make([]gate.Finding, len(properties))
	for i, property := range properties {
		finding := whole
		finding.Name = property.Name
		finding.Outcome = outcomes[Verdict(property.Status)]
		finding.File, finding.Line = placeOf(algorithm, property.Trace)
		switch {
		case property.Trace != nil:
			title := timeline.Title(algorithm, property.Trace.Instance)
			finding.Message = title + ": " + property.Trace.complaint(property.Name)
		case finding.Outcome == gate.Undecided && whole.Outcome == gate.Failed:
			finding.Outcome = gate.Skipped
			finding.Message = because("not decided", property.Reason)
		}
		findings[i] = finding
	}
	return findings
}

// placeOf returns where in a script to point for a trace: at the line where the first node
// that the violation names stands in the end, or else at that of the last step. Line is 0 if unknown.
func placeOf(algorithm model.Source, trace *Trace) (file string, line int) {
	if len(algorithm.Files) == 0 {
		return "", 0
	}
	script := timeline.PathOf(algorithm, algorithm.Files[0].Path)
	t, err := trace.timeline()
	if err != nil {
		return script, 0
	}
	position := t.Events[len(t.Events)-1].Position
	if blamed := t.Blamed(); len(blamed) > 0 {
		position = cmp.Or(t.Last[blamed[0]].Position, position)
	}
	if position.Line == 0 {
		return script, 0
	}
	return timeline.PathOf(algorithm, position.File), position.Line
}

func (s *Suite) caseFindings() ([]gate.Finding, error) {
	findings := make([]gate.Finding, len(s.Cases))
	for i, c := range s.Cases {
		finding := gate.Finding{Name: c.Name, Outcome: outcomes[c.verdict()]}
		if result := c.result(); result != nil && !c.Passed {
			content, err := reportOf(result, false)
			if err != nil {
				return nil, err
			}
			finding = findingOf(c.Name, c.verdict(), content)
		}
		finding.Message = cmp.Or(c.Reason, finding.Message)
		finding.File = filepath.ToSlash(s.File)
		finding.Line = c.Line
		finding.Warnings = gateWarnings(model.Source{}, WarningsOf(c.result()))
		_, finding.Seconds, _ = c.figures()
		findings[i] = finding
	}
	return findings, nil
}
