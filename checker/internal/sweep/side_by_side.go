package sweep

import (
	"context"
	"slices"
	"sync"

	"github.com/cocheck/cocheck/results"
)

// longestQueue bounds how far workers run ahead of a slow class.
const longestQueue = 1 << 12

// checkSideBySide gives each worker one job after another, until there
// are no more or the first in the queue has to be done alone.
func (s *Sweep) checkSideBySide(ctx context.Context) (err error) {
	phase, endPhase := context.WithCancel(ctx)
	defer endPhase()
	s.queue.handedOut = 0
	var group sync.WaitGroup
	for range s.options.Workers {
		group.Go(func() {
			worker := s.newWorker()
			s.mutex.Lock()
			defer s.mutex.Unlock()
			defer s.changed.Broadcast()
			for j := s.handOut(ctx, phase); j != nil; j = s.handOut(ctx, phase) {
				// A job may have been finished in an earlier phase, behind one that had to be done alone.
				if !j.finished {
					s.mutex.Unlock()
					done := worker.do(phase, *j)
					s.mutex.Lock()
					*j = done
				}
				blocked, failure := s.recordFinished()
				if blocked && phase.Err() == nil {
					err = failure
					endPhase()
				}
				s.changed.Broadcast()
			}
		})
	}
	group.Wait()
	return err
}

// handOut returns the next job, or nil if there is none or the phase is over.
func (s *Sweep) handOut(ctx, phase context.Context) *job {
	q := &s.queue
	for q.handedOut >= longestQueue && phase.Err() == nil {
		s.changed.Wait()
	}
	if phase.Err() != nil || q.handedOut == len(q.jobs) && !q.extend(ctx) {
		return nil
	}
	q.handedOut++
	return q.jobs[q.handedOut-1]
}

// recordFinished records the queue's leading jobs. Blocked says that the next
// one cannot be recorded as it is, or that the sweep has stopped at a violation.
func (s *Sweep) recordFinished() (blocked bool, err error) {
	q := &s.queue
	for !q.exhausted && q.handedOut > 0 && q.jobs[0].finished {
		first := q.jobs[0]
		if first.err != nil || first.large || s.needsTrace(first) {
			return true, first.err
		}
		s.recordFirst()
		q.handedOut--
	}
	err = s.saveIfDue()
	return err != nil || q.exhausted, err
}

// needsTrace reports whether a job is the smallest instance so far that violates some property.
func (s *Sweep) needsTrace(j *job) bool {
	return j.check != nil && !s.wantsOnlyPass && slices.ContainsFunc(j.check.Properties, func(p results.Property) bool {
		if p.Status != results.StatusViolated {
			return false
		}
		known := s.record.Properties[p.Name].Trace
		return known == nil || s.scope.Compare(j.class.Instance, known.Instance) < 0
	})
}
