package sweep

import (
	"maps"
	"math/big"
	"slices"
	"time"

	"github.com/cocheck/cocheck/checker/internal/verify"
	"github.com/cocheck/cocheck/results"
)

// recordFirst moves the queue's first job into the record.
func (s *Sweep) recordFirst() {
	first := s.queue.removeFirst()
	result, metLimit := s.resultOfJob(first)
	if result != nil && result.Sizes[0].Instances > 0 {
		if metLimit && s.state.BeforeLimit == nil {
			s.keepRecordBeforeLimit()
		}
		s.queue.exhausted = result.Counterexample != nil && !s.options.KeepGoing
		s.queue.exhausted = s.queue.exhausted || s.wantsOnlyPass && result.Undecided != nil
		s.record.Add(result)
		if s.scope.Graphs != "" {
			s.record.Graphs.Add(len(first.class.Instance.IDs), first.class.Graph)
		}
	}
	s.record.Position = first.position
	s.record.PositionApart = first.positionApart
	s.estimate.checkedOneByOne(first.done)
}

// resultOfJob returns what a job adds to the record, which is nil if the assumption leaves its class out.
func (s *Sweep) resultOfJob(j *job) (result *results.Sweep, metLimit bool) {
	if j.swept != nil {
		return j.swept, j.swept.Inconclusive > 0
	}
	if j.check == nil {
		return nil, false
	}
	counted := j.portion
	// The class at which a sweep stops is counted whole, whichever shard finds it.
	if j.check.Verdict == results.Violated && !s.options.KeepGoing {
		counted = portion{s.sizeAtStop(j.class), 1}
	}
	metLimit = j.check.Stop != "" && j.check.Stop != results.StopViolation || s.lacksFigures(j.check)
	return s.resultOfClass(j.check, counted), metLimit
}

// keepRecordBeforeLimit copies the record, so that a resume under higher limits can go back to this point.
func (s *Sweep) keepRecordBeforeLimit() {
	s.recordCoverage()
	before := *s.record
	before.Sizes = maps.Clone(before.Sizes)
	before.Properties = maps.Clone(before.Properties)
	before.Vacuous = maps.Clone(before.Vacuous)
	before.Cost = slices.Clone(before.Cost)
	before.Graphs = before.Graphs.Clone()
	s.state.BeforeLimit = &before
}

// resultOfClass returns the check of a class's smallest instance as the sweep of a portion of that class.
func (s *Sweep) resultOfClass(check *results.Check, counted portion) *results.Sweep {
	tally := results.ExactTally{Instances: counted.instances, Checked: big.NewInt(counted.checked)}
	tally.States = new(big.Int).Mul(check.Exact().States, tally.Checked)
	result := &results.Sweep{Scope: s.scope, Method: check.Method, Properties: slices.Clone(check.Properties)}
	if check.Verdict == results.Violated {
		tally.Violating = counted.instances
		result.Counterexample = check
	} else if check.Verdict != results.Holds {
		tally.Inconclusive = counted.instances
		result.Undecided = check
	}
	for i, property := range result.Properties {
		if property.Vacuous {
			result.Properties[i].VacuousOn = &check.Instance
		}
	}
	result.Sizes = []results.Size{{Nodes: len(check.Instance.IDs), Tally: tally.Tally()}}
	result.Cost = s.costRows(costOfCheck(check))
	return withChances(result, check)
}

func (s *Sweep) recordCoverage() {
	s.record.AddCoverage(s.options.Doubts.Unreached(s.algorithm), verify.ComparedSoFar(s.algorithm, nil))
	s.record.ComparisonsInDoubt = s.options.Doubts.OnComparisons()
}

func (s *Sweep) saveIfDue() error {
	const saveEvery = 500 * time.Millisecond
	if s.state.Disk == nil || time.Since(s.saved) < saveEvery {
		return nil
	}
	return s.save()
}

func (s *Sweep) save() error {
	s.recordCoverage()
	s.saved = time.Now()
	return s.state.Commit()
}
