package symbolic

import (
	"fmt"
	"iter"

	"github.com/cocheck/cocheck/checker/internal/claims"
	"github.com/cocheck/cocheck/checker/internal/diagram"
	"github.com/cocheck/cocheck/checker/internal/method"
	"github.com/cocheck/cocheck/checker/internal/table"
)

// An examiner finds out which instances of a space violate each property. It is the only place in this package
// where properties are judged, and it takes one instance as a set of one.
//
// It works in two stages: [examiner.judgeLevels] finds what a search by levels would (levels.go), and
// [examiner.judgeExecutions] what only whole executions show (executions.go).
type examiner struct {
	space  *stateSpace
	claims *claims.Set
	// boundsOf divides the running configurations by the bound that a property states for their instance.
	boundsOf func(index int) []boundedSet
	// distances returns the exact metric of steps. It is called only if some predicate fails, since
	// what comes first may then decide the verdict.
	distances func() *metric
	// beginPhase, if set, is told what kind of work begins.
	beginPhase func(phase string)

	// records is indexed like the properties.
	records []record

	// The rest is shared by all properties, and worked out when it is first needed.
	cycleFinder func() *cycleFinder
	endless     func() *diagram.Set
	pulseTotals func() pulseTotals
}

// A record is what is known of one property.
type record struct {
	// judgement has sets of configurations. Its wrong includes those whose local states exceed the bound.
	judgement
	// violators and failing are sets of instances: those that violate the property, and
	// those on which one of its predicates meets a run-time error that counts.
	violators, failing *diagram.Set
	// failsOnLevels says that failing was not empty before whole executions were judged.
	failsOnLevels bool
	// answered says that every kind of violation has been looked for.
	answered bool

	// onIdleEndings returns the idle endings that the property's Finally rejects, and those on which it fails.
	onIdleEndings func() judgement
	// unmet returns the configurations that executions reach while the property's Eventually is false throughout.
	unmet func() *diagram.Set
}

// A violation is one kind of violation of one property, on all the instances that have it.
type violation struct {
	kind claims.Kind
	// shownBy has configurations of exactly those instances. If there is only one instance, it has the
	// last configurations of the counterexamples, or for a loop it is a result of [cycleFinder.fair].
	shownBy *diagram.Set
	// within, unless nil, is a set that the way to shownBy must not leave.
	within *diagram.Set
	// visit, unless nil, has configurations of which a loop must pass one.
	visit *diagram.Set
}

func newExaminer(space *stateSpace, set *claims.Set) *examiner {
	e := &examiner{space: space, claims: set}
	e.cycleFinder = lazily(space.newCycleFinder)
	e.endless = lazily(func() *diagram.Set { return e.fairLoops(space.running, nil) })
	e.pulseTotals = lazily(func() pulseTotals {
		e.announce("counting pulses")
		return space.pulseTotals(e.cycleFinder())
	})
	return e
}

// lazily returns a function that does some work once and remembers the result. Unlike with sync.OnceValue,
// work that a limit has aborted is tried again at the next call.
func lazily[Result any](work func() Result) func() Result {
	var result Result
	isKnown := false
	return func() Result {
		if !isKnown {
			result = work()
			isKnown = true
		}
		return result
	}
}

func (e *examiner) announce(phase string) {
	if e.beginPhase != nil {
		e.beginPhase(phase)
	}
}

// judgeExecutions looks for each kind of violation of each property, for as long as some instance has none.
// It tells found, unless that is nil, of each before it records it.
func (e *examiner) judgeExecutions(found func(index int, v violation)) {
	for i := range e.records {
		record := &e.records[i]
		isSettled := func() bool { return record.violators.Equal(e.space.instances) }
		for _, kind := range e.claims.KindsOf(i) {
			if isSettled() {
				break
			}
			for v := range e.violations(i, kind) {
				if v.shownBy.IsEmpty() {
					continue
				}
				if found != nil {
					found(i, v)
				}
				record.violators = record.violators.Union(e.space.instancesOf(v.shownBy))
				if isSettled() {
					break
				}
			}
		}
		record.answered = true
	}
}

// violations yields those of one kind, of which some may be empty. A property has several if it has several tenses.
func (e *examiner) violations(index int, kind claims.Kind) iter.Seq[violation] {
	return func(yield func(violation) bool) {
		switch kind {
		case claims.EndlessLoop:
			yield(violation{kind: kind, shownBy: e.endless()})
		case claims.BadIdleEnding:
			yield(violation{kind: kind, shownBy: e.badIdleEndings(index)})
		case claims.SecondOutcome:
			yield(violation{kind: kind, shownBy: e.space.withSeveralOutcomes(e.space.endings())})
		case claims.ExcessPulses:
			yield(violation{kind: kind, shownBy: e.excessPulses(index)})
		case claims.UnmetAtEnding, claims.BadLoop:
			find := e.badLoop
			if kind == claims.UnmetAtEnding {
				find = e.unmetAtEnding
			}
			for _, part := range e.records[index].misses {
				if !part.set.IsEmpty() && !yield(find(index, part)) {
					return
				}
			}
		default:
			diagram.Abort(fmt.Errorf("%w: violations of kind %d", method.ErrInexpressible, kind))
		}
	}
}

// claimsToRecheck is [method.ClaimsToRecheck] for the findings on this space. NoCycles is as in [method.Outcome],
// but the costly search for a cycle is made only where it might spare a second pass.
func (e *examiner) claimsToRecheck(findings []method.Finding) (indexes []int, noCycles bool) {
	finder := e.cycleFinder()
	if finder == nil {
		return nil, true
	}
	var tables []table.Node
	for _, p := range e.space.system.processes {
		for _, r := range p.roles {
			tables = append(tables, r.automaton)
		}
	}
	indexes = method.ClaimsToRecheck(e.claims.Properties, method.Outcome{Findings: findings, Tables: tables}, tables)
	if len(indexes) > 0 && !finder.exists(isBusy) {
		return nil, true
	}
	return indexes, false
}
