package reduced

import (
	"context"

	"github.com/cocheck/cocheck/checker/internal/budget"
	"github.com/cocheck/cocheck/checker/internal/method"
)

// effort is the search's account of work and memory. All of it is worked out between batches, from counts that
// do not depend on the workers.
type effort struct {
	// closureReactions estimates those that finding the small automata takes.
	closureReactions int64
	// earlierNanos is the work on the tables and the memo before they were last emptied.
	earlierNanos int64
	// emptyAt is the size at which that is next done.
	emptyAt int64
	// tracked is what the budget has been told.
	tracked int64
}

// pace keeps to the memory, and announces a batch of some weight.
func (s *search) pace(ctx context.Context, weight int64) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	memory := s.resources.Memory
	available := memory.Left() + s.effort.tracked
	// A batch may add a vertex for each unit of its weight at worst, but adds far fewer as a rule.
	const bytesPerWeight = 16
	graphBytes := s.graph.bytes() + s.numbers.bytes + bytesPerWeight*weight
	if s.tableBytes() > min(s.effort.emptyAt, (available-graphBytes)/2) {
		s.emptyTables()
	}
	bytes := graphBytes + s.tableBytes()
	if bytes > available {
		return budget.ErrExhausted
	}
	memory.Track(&s.effort.tracked, bytes)
	s.roomForTables = available - graphBytes
	s.showProgress()
	if s.resources.Pace == nil {
		return nil
	}
	reactions := s.tables.reactions.Load() + s.effort.closureReactions
	return s.resources.Pace(method.Effort{
		Work:     (s.nanos() + weight*nanosPerQuestion) / nanosPerWork,
		OnTables: reactions * s.nanosPerReaction() / nanosPerWork,
		Bytes:    bytes,
		States:   float64(len(s.graph.vertices)),
	})
}

// emptyTables frees what the look-ahead has met, most of which a search leaves behind as it goes on. Each time it
// allows twice as much as before, so a search that does need it all learns it only about twice.
func (s *search) emptyTables() {
	s.effort.earlierNanos += s.tableNanos()
	s.effort.emptyAt = min(2*s.effort.emptyAt, s.resources.Memory.Limit)
	s.tables.empty(s.numbers.states)
	s.tables.beginEpoch()
	s.memo = newMemo()
}

func (s *search) nanosPerReaction() int64 {
	if s.tables.trial != nil {
		return nanosPerScriptReaction
	}
	return nanosPerReaction
}

func (s *search) tableNanos() int64 {
	return s.tables.reactions.Load()*s.nanosPerReaction() + s.memo.visits*nanosPerVisit
}

// nanos estimates the time so far, had the tables been empty at the start.
func (s *search) nanos() int64 {
	nanos := s.effort.earlierNanos + s.tableNanos() + s.effort.closureReactions*s.nanosPerReaction()
	for _, w := range s.workers {
		nanos += w.steps*nanosPerStep + w.questions*nanosPerQuestion + w.judge.judgedNodes*nanosPerJudgedNode
		nanos += w.lookups * (nanosPerEdge + nanosPerChannel*int64(len(s.ends)))
	}
	return nanos
}

// showProgress raises the meter's figures, unless this is one of a sweep's many small searches.
func (s *search) showProgress() {
	meter := s.resources.Meter
	if s.problem.Detail >= method.Schedules && s.figures.states > meter.Known.Load() {
		meter.Known.Store(s.figures.states)
	}
}
