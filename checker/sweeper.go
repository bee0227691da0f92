package checker

import (
	"context"
	"iter"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/cocheck/cocheck/checker/internal/classes"
	"github.com/cocheck/cocheck/checker/internal/progress"
	"github.com/cocheck/cocheck/checker/internal/search"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// A sweeper checks small classes side by side, one on each worker, and records
// them strictly in order. A class that is large, or whose trace is needed, is
// checked alone with all workers, all memory and the store.
type sweeper struct {
	algorithm *model.Algorithm
	options   Options
	scope     results.Scope
	shard     *results.Shard
	book      *ledger
	meter     progress.Meter
	// done counts the instances behind the record, for progress reports.
	done atomic.Int64

	// mutex guards the rest while classes are checked side by side.
	mutex   sync.Mutex
	changed *sync.Cond
	record  *sweepRecord
	next    func() (*job, bool)
	// queue has the jobs not yet recorded, of which the first handedOut have a worker.
	queue     []*job
	handedOut int
	saved     time.Time
}

// A job is one class of this shard.
type job struct {
	classes.Class
	// position and done count the classes and the instances up to this one, in all shards.
	position, done int64
	finished       bool
	// check is nil for a class that the assumption leaves out, or that is too large for one worker.
	check *results.Check
	large bool
	err   error
}

func (s *sweeper) run(ctx context.Context) (results.Stop, error) {
	s.changed, s.saved = sync.NewCond(&s.mutex), time.Now()
	if s.record = s.book.resumeSweep(s.options); s.record.Finished {
		return "", nil
	}
	var release func()
	s.next, release = iter.Pull(s.jobs(ctx, s.record.Position))
	defer release()
	for alone := s.book.Search != nil; !s.record.Finished && ctx.Err() == nil; {
		var err error
		if alone {
			alone, err = s.checkAlone(ctx)
		} else {
			alone, err = true, s.checkSideBySide(ctx)
		}
		if err != nil {
			return "", err
		}
	}
	// A search that was stopped has made its own last checkpoint, and let go of its blocks since.
	if s.book.Search == nil {
		if err := s.save(); err != nil || s.record.Finished {
			return "", err
		}
	}
	if err := s.salvageViolation(ctx); err != nil {
		return "", err
	}
	return search.StopFor(ctx, ctx.Err())
}

func (s *sweeper) jobs(ctx context.Context, skip int64) iter.Seq[*job] {
	return func(yield func(*job) bool) {
		var position, done int64
		for class := range sweepClasses(ctx, s.scope, s.options.Properties) {
			position, done = position+1, done+class.Size
			if position > skip && inShard(s.shard, position-1) && !yield(&job{Class: class, position: position, done: done}) {
				return
			}
		}
	}
}

// extend adds a job to the queue, and reports whether there was one.
func (s *sweeper) extend(ctx context.Context) bool {
	next, more := s.next()
	if more {
		s.queue = append(s.queue, next)
	} else if len(s.queue) == 0 && ctx.Err() == nil {
		s.record.Finished = true
	}
	return more
}

// checkAlone does the first job of the queue, and reports whether it was so
// large that the next one had better be done alone too.
func (s *sweeper) checkAlone(ctx context.Context) (large bool, err error) {
	if len(s.queue) == 0 && !s.extend(ctx) {
		return false, nil
	}
	first := s.queue[0]
	q, meant, err := s.question(first)
	if err != nil {
		return false, err
	}
	if meant {
		if err := s.save(); err != nil {
			return false, err
		}
		x := newExplorer(s.options, s.book.disk, &s.meter, s.options.Workers, s.options.searchMemory())
		check, _, err := x.checkInFull(ctx, q, s.options, s.book)
		if err != nil || interrupted(check) && check.Verdict != results.Violated {
			return false, err
		}
		if first.check, large = check, check.States >= sideBySideStates/4; interrupted(check) {
			return false, nil
		}
	}
	s.recordFirst()
	s.record.noteCoverage(s.algorithm)
	return large, s.book.closeInstance()
}

func interrupted(check *results.Check) bool {
	return check.Stop == results.StopTimeout || check.Stop == results.StopInterrupt
}

func (s *sweeper) question(j *job) (q question, meant bool, err error) {
	if s.algorithm.Assume != nil {
		net, err := model.NewNetwork(j.Instance)
		if err != nil {
			return q, false, err
		}
		if meant, err := s.algorithm.Assume(net); err != nil || !meant {
			return q, false, err
		}
	}
	q, err = newQuestion(s.algorithm, j.Instance, s.options.Properties)
	return q, err == nil, err
}

func (s *sweeper) recordFirst() {
	first := s.queue[0]
	s.queue[0], s.queue = nil, s.queue[1:]
	if check := first.check; check != nil {
		limited := check.Stop != "" && check.Stop != results.StopViolation
		if limited && s.book.BeforeLimit == nil {
			s.record.noteCoverage(s.algorithm)
			s.book.BeforeLimit = s.record.clone()
		}
		s.record.add(first.Class, check, s.options.KeepGoing)
	}
	s.record.Position = first.position
	s.done.Store(first.done)
}

func (s *sweeper) save() error {
	s.record.noteCoverage(s.algorithm)
	s.saved = time.Now()
	return s.book.commit()
}

// salvageViolation reports a violation that was found before a stop, although its
// class or a smaller one was not finished.
func (s *sweeper) salvageViolation(ctx context.Context) error {
	i := slices.IndexFunc(s.queue, func(j *job) bool { return j.check != nil && j.check.Verdict == results.Violated })
	if i < 0 || s.record.Counterexample != nil {
		return nil
	}
	// This is out of order, so the store must not hear of it.
	onDisk := s.book
	defer func() { s.book = onDisk }()
	s.queue, s.book = s.queue[i:], &ledger{}
	if interrupted(s.queue[0].check) {
		s.recordFirst() // It was done alone, so it has its trace.
		return nil
	}
	_, err := s.checkAlone(context.WithoutCancel(ctx))
	return err
}
