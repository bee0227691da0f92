// Package explore serves the page of cocheck explore, on which the user picks
// each step of an execution while searches in the background look ahead.
//
// The server keeps all that matters in one [Session], so the page is only a
// view of it: it posts an action, and draws the state that comes back.
package explore

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"
	"time"

	"github.com/cocheck/cocheck/checker"
	"github.com/cocheck/cocheck/checker/suite"
	"github.com/cocheck/cocheck/cmd/cocheck/internal/lookahead"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/properties"
	"github.com/cocheck/cocheck/results"
)

// A Launch is what the command line asks for.
type Launch struct {
	Algorithm string
	Load      suite.Loader
	Settings  []Setting
	// Trace, if set, gives the instance and the first execution.
	Trace *results.Trace

	// held is as much of the first instance as cannot be read again: that of the trace, or a graph from a pipe.
	held model.Instance
}

// A subject is what is being explored: one version of the algorithm on one instance.
type subject struct {
	lookahead.Problem
	// settings are those that the page may change, as they were typed.
	settings []Setting
	// files are the paths of the files that it was read from.
	files    []string
	warnings []string
	// timeout limits each search, unless it is zero.
	timeout time.Duration
}

// loadFirst loads what the command line names, and returns the launch from which it can be loaded again.
func (l Launch) loadFirst() (Launch, *subject, error) {
	if l.Trace != nil {
		l.held = l.Trace.Instance
	}
	first, err := l.load(l.firstSettings())
	if err != nil {
		return l, nil, err
	}
	readOnlyOnce := func(graph Setting) bool { return graph.Value == standardInput || isPipe(graph.Value) }
	if slices.ContainsFunc(only(l.Settings, "graph"), readOnlyOnce) {
		read := first.Net.Instance()
		l.held = model.Instance{Graph: read.Graph, Ports: read.Ports, Isolated: read.Isolated, Names: read.Names}
		l.Settings = without(l.Settings, "graph")
		first.settings = l.firstSettings()
		first.files = slices.DeleteFunc(first.files, isPipe)
	}
	if l.Trace == nil || first.watches(l.Trace.Property) || len(only(l.Settings, "property")) > 0 {
		return l, first, nil
	}
	// A counterexample to a lemma, or to what the algorithm does not claim, must not look like a pass.
	asked, err := l.load(append(l.firstSettings(), Setting{"property", l.Trace.Property}))
	if err != nil {
		return l, nil, fmt.Errorf("the trace's property is gone, so name another with --property: %w", err)
	}
	return l, asked, nil
}

// watches reports whether a violation of the named property would be noticed.
func (s *subject) watches(name string) bool {
	if name == "" || name == properties.NoErrorName {
		return true
	}
	return slices.ContainsFunc(s.Properties, func(p model.Property) bool { return p.Name == name })
}

// load reads the algorithm afresh, and builds the instance that the page's settings give.
func (l Launch) load(settings []Setting) (*subject, error) {
	s := &subject{settings: only(settings, pageSettings...)}
	kept, others := l.unchanged(s.settings)
	job := suite.Job{Instance: kept}
	all := slices.Concat([]Setting{{"algorithm", l.Algorithm}}, without(l.Settings, pageSettings...), others)
	for _, setting := range all {
		if err := job.Set(setting.Name, setting.Value); err != nil {
			return nil, fmt.Errorf("%s: %w", setting.Name, err)
		}
	}
	if err := job.Prepare(results.KindCheck, l.Load); err != nil {
		return nil, err
	}
	net, err := model.NewNetwork(job.Instance)
	if err != nil {
		return nil, err
	}
	s.Problem = lookahead.Problem{
		Algorithm:  job.Algorithm,
		Net:        net,
		Properties: job.Options.Properties,
		Options:    job.Options,
	}
	if len(s.Properties) == 0 {
		s.Properties = job.Algorithm.Claims
	}
	s.Options.Memory = cmp.Or(s.Options.Memory, checker.DefaultMemory())
	s.files = job.Reads
	s.warnings = job.Warnings
	s.timeout = job.Timeout
	// This is where missing inputs and a bound that cannot be computed come to light.
	_, err = s.replay(results.Schedule{}, s.Properties)
	return s, err
}

func (s *subject) replay(schedule results.Schedule, watched []model.Property) (*results.Replay, error) {
	return checker.ReplaySchedule(s.Algorithm, s.Net.Instance(), schedule, watched)
}

// sameAs reports whether all that is known about one subject is true of the other.
func (s *subject) sameAs(other *subject) bool {
	return s.Algorithm.SameCode(other.Algorithm.Source) && slices.Equal(s.settings, other.settings) &&
		reflect.DeepEqual(s.Net.Instance(), other.Net.Instance())
}

// Two searches run at a time, one for the verdicts and one for the marks. What
// they leave of --memory is for the marks that are remembered.
func (s *subject) searchMemory() int64 { return max(s.Options.Memory/32*15, 1) }
func (s *subject) cacheMemory() int64  { return s.Options.Memory / 16 }
