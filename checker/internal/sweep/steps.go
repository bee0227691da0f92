package sweep

import (
	"context"
	"errors"
	"iter"
	"sync"
	"time"

	"github.com/cocheck/cocheck/checker/internal/method"
	"github.com/cocheck/cocheck/checker/internal/resume"
	"github.com/cocheck/cocheck/results"
)

// plan says whether a new sweep goes block by block, and whether even its smallest blocks are divided into parts.
// Shards never divide the smallest, so that they fit together whether or not a method for sets was named.
func (s *Sweep) plan() (inBlocks, allInParts bool) {
	methods := s.options.Portfolio
	if !methods.OffersSets() {
		return false, false
	}
	allInParts = methods.InsistsOnSets() && s.shard == nil || methods.TestsSets()
	for n := s.scope.MinNodes; n <= s.scope.MaxNodes; n++ {
		if s.family.suitsSets(n, allInParts) {
			return true, allInParts
		}
	}
	return false, false
}

// checkAll goes on from where the record stands, and says why it has stopped if it has not come to the end.
func (s *Sweep) checkAll(ctx context.Context) (_ results.Stop, err error) {
	s.changed = sync.NewCond(&s.mutex)
	s.saved = time.Now()
	isNew := s.state.Sweep == nil
	s.record = s.state.ResumeSweep(resume.Limits{MaxStates: s.options.MaxStates, Memory: s.options.Memory})
	if s.record.ComparisonsInDoubt {
		s.options.Doubts.RaiseOnComparisons()
	}
	// A sweep keeps the way of dividing the work that it began with.
	if isNew {
		s.record.InBlocks, s.record.AllInParts = s.plan()
		s.record.JoinsNumberings = s.plansToJoin()
	}
	if s.record.Finished {
		return "", nil
	}
	if s.record.JoinsNumberings && s.joint() == nil {
		return "", errors.New("the store has taken all port numberings at once, which this sweep cannot: " +
			"use the same options, or a new store")
	}
	if family, hasBlocks := s.family.(*labellings); hasBlocks && s.record.InBlocks {
		blocks := family.blocks(s.scope.MinNodes, s.scope.MaxNodes, s.record.AllInParts)
		s.record.Finished, err = s.checkBlocks(ctx, blocks)
	} else {
		s.record.Finished, err = s.checkJobs(ctx, s.jobs(ctx, s.allClasses(ctx), 1, s.portionByPosition))
	}
	if err != nil {
		return "", err
	}
	// A search that was stopped has made its own last checkpoint, and has let go of its records on disk since.
	if s.state.Search == nil {
		if err := s.save(); err != nil || s.record.Finished {
			return "", err
		}
	}
	if ctx.Err() == nil {
		return "", errors.New("the sweep stopped early for no reason: this is a bug in cocheck")
	}
	if err := s.salvageViolation(ctx); err != nil {
		return "", err
	}
	return method.StopFor(ctx, ctx.Err())
}

// checkBlocks takes one block after another, and reports whether it has come to the sweep's end.
func (s *Sweep) checkBlocks(ctx context.Context, blocks []block) (finished bool, err error) {
	if len(blocks) == 0 {
		return false, errors.New("the sweep was planned in blocks but has none: this is a bug in cocheck")
	}
	record := s.record
	// A block that was begun is finished even after a violation, since it may still hold a smaller one.
	for record.Block < len(blocks) && (record.Planned || !s.stopsAtViolation()) {
		s.estimate.beginBlock(blocks, record.Block)
		if finished, err := s.checkBlock(ctx, blocks[record.Block]); !finished {
			return false, err
		}
		record.Block++
		record.Planned = false
		record.Parts = nil
		record.Position = 0
	}
	return true, nil
}

// checkBlock offers the parts of a block as sets, and then checks one by one what has been given back.
func (s *Sweep) checkBlock(ctx context.Context, b block) (finished bool, err error) {
	cover := b.cover(ctx)
	if ctx.Err() != nil {
		return false, nil
	}
	record := s.record
	if b.inParts && !record.Planned {
		record.Parts = b.parts(cover, s.shard, record.Block, record.AllInParts)
	}
	record.Planned = true
	if !b.inParts {
		return s.checkJobs(ctx, s.jobs(ctx, b.classes(cover.symmetry), b.count(), s.portionByPosition))
	}
	if err := s.solveParts(ctx, b, cover); err != nil || ctx.Err() != nil {
		return false, err
	}
	if len(record.Parts) == 0 {
		return true, nil
	}
	portionInParts := func(_ int64, class Class) portion { return cover.portionIn(s.scope, record.Parts, class) }
	return s.checkJobs(ctx, s.jobs(ctx, b.classes(cover.symmetry), b.count(), portionInParts))
}

func (s *Sweep) stopsAtViolation() bool {
	return s.record.Counterexample != nil && !s.options.KeepGoing
}

// checkJobs checks some classes one by one, and reports whether it has come to their end or to the sweep's.
func (s *Sweep) checkJobs(ctx context.Context, jobs iter.Seq[*job]) (finished bool, err error) {
	next, release := iter.Pull(jobs)
	defer release()
	s.queue = queue{next: next}
	// A search in the store belongs to the first job, and only a job that is done alone can take it up.
	alone := s.state.Search != nil
	for !s.queue.exhausted && ctx.Err() == nil {
		if alone {
			alone, err = s.checkAlone(ctx)
		} else {
			err = s.checkSideBySide(ctx)
			alone = true
		}
		if err != nil {
			return false, err
		}
	}
	return s.queue.exhausted, nil
}
