package results

import (
	"cmp"
	"io"
	"reflect"
	"slices"

	"github.com/cocheck/cocheck/internal/words"
	"github.com/cocheck/cocheck/results/internal/page"
)

// WriteHTML writes one page that loads nothing. It steps through each of the
// result's counterexamples, beginning with [TraceOf] the result.
func WriteHTML(w io.Writer, result Result) error {
	content, err := reportOf(result, false)
	if err != nil {
		return err
	}
	executions, err := executionsOf(result, "")
	if err != nil {
		return err
	}
	return page.Write(w, content, executions)
}

// WriteScene writes the JSON from which the page of cocheck explore draws a
// trace. Next has the steps that are possible at the given time, which counts steps
// of the trace. The JSON belongs to that page, and may change with any release.
func WriteScene(w io.Writer, trace *Trace, time int, next []Step) error {
	executions, err := executionsIn([]*Trace{trace}, "")
	if err != nil {
		return err
	}
	return page.WriteScene(w, executions[0], time, movesOf(next))
}

// executionsOf returns each execution of a result once, with all that it violates.
func executionsOf(result Result, prefix string) (executions []page.Execution, err error) {
	if suite, ok := result.(*Suite); ok {
		for _, c := range suite.Cases {
			// A counterexample that a suite expects needs no looking at.
			if result := c.result(); result != nil && !c.Passed {
				more, err := executionsOf(result, c.Name+": ")
				if err != nil {
					return nil, err
				}
				executions = append(executions, more...)
			}
		}
		return executions, nil
	}
	for _, group := range groupAlike(tracesOf(result)) {
		more, err := executionsIn(group, prefix)
		if err != nil {
			return nil, err
		}
		executions = append(executions, more...)
	}
	return executions, nil
}

// tracesOf lists a result's traces, some perhaps twice.
func tracesOf(result Result) []*Trace {
	var properties []Property
	switch result := result.(type) {
	case *Check:
		properties = result.Properties
	case *Sweep:
		properties = slices.Concat(cmp.Or(result.Counterexample, &Check{}).Properties, result.Properties)
	case *Hunt:
		properties = result.Properties
	case *Anonymous:
		return tracesOf(cmp.Or(result.Sweep, &Sweep{}))
	}
	traces := []*Trace{result.trace()}
	for _, property := range properties {
		traces = append(traces, property.Trace)
	}
	return slices.DeleteFunc(traces, func(trace *Trace) bool { return trace == nil || trace.Unwitnessed })
}

// groupAlike puts together the traces that differ only in the property that they violate.
func groupAlike(traces []*Trace) (groups [][]*Trace) {
	for _, trace := range traces {
		i := slices.IndexFunc(groups, func(group []*Trace) bool {
			first := group[0]
			sameInstance := reflect.DeepEqual(first.Instance, trace.Instance)
			return sameInstance && first.Algorithm.SameCode(trace.Algorithm) && sameExecution(first, trace)
		})
		if i < 0 {
			groups = append(groups, []*Trace{trace})
			continue
		}
		sameProperty := func(known *Trace) bool { return known.Property == trace.Property }
		if !slices.ContainsFunc(groups[i], sameProperty) {
			groups[i] = append(groups[i], trace)
		}
	}
	return groups
}

// executionsIn returns the execution that some traces have in common, and their second one if they have two.
func executionsIn(alike []*Trace, prefix string) (executions []page.Execution, err error) {
	timelines, err := alike[0].timelines()
	if err != nil {
		return nil, err
	}
	var names, complaints []string
	for _, trace := range alike {
		if trace.Property != "" {
			names = append(names, trace.Property)
			complaints = append(complaints, trace.complaint(trace.Property))
		}
	}
	for _, t := range timelines {
		label := prefix + cmp.Or(words.List(names), "execution")
		if t.Fork != nil {
			label += ", " + t.Fork.Ordinal() + " of two"
		}
		label += " (" + words.Count(len(t.Steps), "step") + ")"
		executions = append(executions, page.Execution{Timeline: t, Label: label, Complaints: complaints})
	}
	return executions, nil
}
