package reduced

import (
	"context"
	"math"
	"math/big"
	"slices"
	"sync/atomic"

	"github.com/cocheck/cocheck/checker/internal/method"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// A finding is what the search has found out about one property.
type finding struct {
	isViolated, isWitnessed bool
	// isInDoubt says that the property may be violated in an order of steps that the search has left out.
	isInDoubt bool
	counterexample
}

// A counterexample is an execution in terms of the graph.
type counterexample struct {
	path []arrival
	// lastNode, unless it is none, is a node whose last step is to be left out.
	lastNode int
	// hasOther says that the path to the first final vertex ends with another outcome.
	hasOther bool
}

// figures describe the reduced space. Its states are those of the first chain into each vertex.
type figures struct {
	states, transitions, finals, depth int64
	leastSent, mostSent                int64
}

// note takes in what has been found out about a vertex.
func (s *search) note(v vertex, found *expansion) error {
	set := s.problem.Claims
	if found.hasFailure {
		// A run-time error ends an execution, which the reduction does not allow for.
		s.refute(set.NoError, v)
		return s.stopAfter(errHandOver)
	}
	for _, r := range found.remarks {
		if r.kind == predicateFailed {
			return s.noteFailedPredicate(r.property, v)
		}
		s.noteRemark(r, v)
	}
	if found.isFinal {
		s.noteFinal(v, found.outcome)
	}
	for i := range set.Properties {
		if set.Exceeds(i, int(s.graph.vertices[v].sent)) {
			s.refute(i, v)
		}
	}
	if found.mayEndIdly {
		return s.stopAfter(errHandOver)
	}
	return s.stopAfter(nil)
}

// stopAfter returns errViolation if a violation ends the search, and else the given reason.
func (s *search) stopAfter(reason error) error {
	if !s.problem.KeepGoing && slices.ContainsFunc(s.findings, func(f finding) bool { return f.isViolated }) {
		return errViolation
	}
	return reason
}

// noteFailedPredicate ends the search. A predicate's error counts only until its property has a violation or a
// witness, so where those do not settle the verdict, a method that goes level by level has to tell.
func (s *search) noteFailedPredicate(property int, v vertex) error {
	if !s.problem.KeepGoing && s.problem.Claims.Properties[property].Sometimes == nil {
		s.refute(s.problem.Claims.NoError, v)
	}
	return s.stopAfter(errHandOver)
}

func (s *search) noteRemark(r remark, v vertex) {
	known := &s.findings[r.property]
	switch r.kind {
	case violated:
		s.refute(r.property, v)
	case violatedBeforeLastStep:
		if s.refute(r.property, v) {
			known.lastNode = r.node
		}
	case witnessed:
		known.isWitnessed = true
	default:
		known.isInDoubt = true
	}
}

func (s *search) noteFinal(v vertex, outcome string) {
	s.graph.vertices[v].isFinal = true
	s.figures.finals++
	if s.figures.finals == 1 {
		s.firstFinal = v
		s.outcome = outcome
	}
	if outcome == s.outcome {
		return
	}
	for i, property := range s.problem.Claims.Properties {
		if property.UniqueOutcome && s.refute(i, v) {
			s.findings[i].hasOther = true
		}
	}
}

// refute reports whether this is the property's first violation.
func (s *search) refute(property int, v vertex) bool {
	known := &s.findings[property]
	if known.isViolated {
		return false
	}
	known.isViolated = true
	known.counterexample = counterexample{path: s.graph.firstPathTo(v), lastNode: none}
	return true
}

// countPulses finishes a complete search. It rules out cycles, and holds the most pulses to the bounds.
func (s *search) countPulses(ctx context.Context) error {
	var all paths
	if s.graph.isUneven {
		var err error
		all, err = s.analyse(ctx)
		if err != nil {
			return err
		}
	}
	s.figures.leastSent = math.MaxInt64
	s.figures.mostSent = -1
	var costliest vertex
	for v := range s.graph.vertices {
		data := &s.graph.vertices[v]
		if !data.isFinal {
			continue
		}
		least, most := data.sent, data.sent
		if s.graph.isUneven {
			least, most = all.least[v], all.most[v]
		}
		s.figures.leastSent = min(s.figures.leastSent, least)
		if most > s.figures.mostSent {
			s.figures.mostSent = most
			costliest = vertex(v)
		}
	}
	for i := range s.findings {
		if s.problem.Claims.Exceeds(i, int(s.figures.mostSent)) && s.refute(i, costliest) {
			s.findings[i].path = pathTo(costliest, func(v vertex) arrival { return all.arrivals[v] })
		}
	}
	return nil
}

// conclude returns the outcome of a search, given why it has stopped.
func (s *search) conclude(isComplete bool, stop results.Stop) method.Outcome {
	outcome := method.Outcome{
		Stop: stop, Limited: stop != "" && stop != results.StopViolation,
		NoCycles: isComplete, Depth: int(s.figures.depth),
		Findings: make([]method.Finding, len(s.findings)),
	}
	outcome.Counts.States = big.NewInt(s.figures.states)
	outcome.Counts.Transitions = big.NewInt(s.figures.transitions)
	if isComplete {
		outcome.Counts.FinalStates = big.NewInt(s.figures.finals)
		outcome.Pulses = results.Pulses{Min: new(int(s.figures.leastSent)), Max: new(int(s.figures.mostSent))}
	}
	if s.tables.trial != nil {
		outcome.SkipsCode = true
		outcome.WarningsInDoubt = s.tables.trial.InDoubt()
	}
	for i, known := range s.findings {
		evidence := method.Evidence{
			Violated: known.isViolated, Witnessed: known.isWitnessed, Stop: stop,
			SawAllConfigurations: isComplete && !known.isInDoubt, SawAllExecutions: isComplete,
		}
		outcome.Findings[i] = evidence.Finding(s.problem.Claims.Properties[i])
		if known.isViolated {
			outcome.Findings[i].Schedule = s.scheduleOf(known.counterexample)
		}
	}
	return outcome
}

func (s *search) scheduleOf(example counterexample) *results.Schedule {
	if s.problem.Detail < method.Schedules {
		return nil
	}
	// A violation is worth its trace even after the time is up.
	s.isHalted = new(atomic.Bool)
	s.roomForTables = math.MaxInt64
	s.numbered = s.numbers.states
	steps := s.stepsOf(example.path)
	for i, step := range slices.Backward(steps) {
		if step.Node == example.lastNode {
			steps = slices.Delete(steps, i, i+1)
			break
		}
	}
	if !example.hasOther {
		return &results.Schedule{Steps: steps}
	}
	other := s.stepsOf(s.graph.firstPathTo(s.firstFinal))
	return &results.Schedule{Steps: steps, Other: &results.Schedule{Steps: other}}
}

func (s *search) stepsOf(path []arrival) (steps []model.Step) {
	for _, edge := range path {
		if s.tableBytes() > s.effort.emptyAt {
			s.emptyTables()
		}
		steps = s.workers[0].retrace(steps, edge.from, int(edge.number))
	}
	return steps
}
