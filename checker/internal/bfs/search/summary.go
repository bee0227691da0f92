package search

import (
	"slices"

	"github.com/cocheck/cocheck/checker/internal/table"
	"github.com/cocheck/cocheck/results"
)

// A Tally has the figures of the levels expanded so far.
type Tally struct {
	States      int64 `json:"states"`
	Transitions int64 `json:"transitions"`
	Finals      int64 `json:"finals"`
	// Depth is the last of those levels, or -1.
	Depth int `json:"depth"`
	// LeastSent and MostSent are the range of the pulses sent on shortest paths to final
	// configurations. They mean something only if [Search.KnowsSent].
	LeastSent int `json:"least_sent"`
	MostSent  int `json:"most_sent"`
}

func (t *Tally) addFinals(count int64, least, most int) {
	if count == 0 {
		return
	}
	if t.Finals == 0 {
		t.LeastSent, t.MostSent = least, most
	}
	t.Finals += count
	t.LeastSent, t.MostSent = min(t.LeastSent, least), max(t.MostSent, most)
}

// A Summary is all that a search has found out. Its JSON is part of the store's format.
type Summary struct {
	Tally
	// Previous is the tally one level earlier.
	Previous Tally `json:"previous"`
	// KeepsAll says that old levels are kept.
	KeepsAll bool `json:"keeps_all"`
	// Revisits says that some step leads to a level other than the next. Without
	// one there is no cycle, and all paths to a configuration are equally long.
	Revisits bool `json:"revisits"`
	// Infinite says that a probe found the configurations to have no end.
	Infinite bool `json:"infinite"`
	// NextProbe is the number of states at which [ErrProbeDue] is returned next.
	NextProbe int64 `json:"next_probe"`
	// Findings has an entry for each property.
	Findings []Finding `json:"findings"`
}

// A Finding is what is known about one property.
type Finding struct {
	Violated bool `json:"violated,omitempty"`
	// Depth is the first level that shows the violation, and Targets has for each
	// node its local states in that level's violating configurations.
	Depth   int       `json:"depth,omitempty"`
	Targets [][]int32 `json:"targets,omitempty"`
	// Schedule takes the place of Depth and Targets if the counterexample was found on the graph.
	Schedule *results.Schedule `json:"schedule,omitempty"`
	// Broken says that a predicate could not be evaluated.
	Broken bool `json:"broken,omitempty"`
	// Witnessed says that a configuration satisfies the property's Sometimes.
	Witnessed bool `json:"witnessed,omitempty"`
	// Outcome has, for a UniqueOutcome, the outputs of the final configurations so far.
	Outcome string `json:"outcome,omitempty"`
	// Diverges says that the violation at Depth is a second outcome. There are then no Targets.
	Diverges bool `json:"diverges,omitempty"`
}

// isViolatedOnLevel is false for a violation that only a probe has found. The levels go on judging such a
// property, and what they show replaces it, so that a result does not depend on when the probes came.
func (f *Finding) isViolatedOnLevel() bool { return f.Violated && f.Schedule == nil }

// Violated reports whether any property is violated.
func (s *Summary) Violated() bool {
	return slices.ContainsFunc(s.Findings, func(f Finding) bool { return f.Violated })
}

// Refute records a schedule as the counterexample to some properties. A property
// that is already violated keeps its own. A nil schedule changes nothing.
func (s *Search) Refute(schedule *results.Schedule, indexes ...int) {
	for _, i := range indexes {
		finding := &s.Summary.Findings[i]
		if schedule != nil && !finding.Violated {
			finding.Violated = true
			finding.Schedule = schedule
		}
	}
}

// NoteInfinite records whether a probe has shown the space to be infinite.
func (s *Search) NoteInfinite(shown bool) { s.Summary.Infinite = s.Summary.Infinite || shown }

// KnowsSent reports whether the levels alone give the pulses sent on every path.
func (s *Search) KnowsSent() bool {
	facts := s.tableFacts()
	return !facts.sentVaries || !facts.spontaneous && !s.Summary.Revisits
}

// Fails reports whether some execution meets a run-time error, as far as the tables know.
func (s *Search) Fails() bool { return s.tableFacts().fails }

// Acyclic reports whether it is already clear that no explored configuration can recur.
func (s *Search) Acyclic() bool { return !s.Summary.Revisits || s.TablesAcyclic() }

// TablesAcyclic reports whether no node can return to a local state.
func (s *Search) TablesAcyclic() bool {
	return !slices.ContainsFunc(s.Machine.Tables, func(t *table.Table) bool { return !t.Acyclic() })
}

// tableFacts says what is true of at least one node's table: see [table.Facts].
type tableFacts struct {
	// spontaneous says that some move consumes no pulse.
	spontaneous bool
	// sentVaries says that a local state does not determine how many pulses its node has sent.
	sentVaries bool
	// fails says that some move ends in a run-time error.
	fails bool
}

func (s *Search) tableFacts() (facts tableFacts) {
	for _, t := range s.Machine.Tables {
		facts.spontaneous = facts.spontaneous || t.Spontaneous
		facts.sentVaries = facts.sentVaries || t.SentVaries
		facts.fails = facts.fails || t.Fails
	}
	return facts
}

// MayIdle reports whether an execution may end in a configuration that is not final.
func (s *Search) MayIdle() bool { return slices.ContainsFunc(s.Machine.Tables, (*table.Table).MayIdle) }
