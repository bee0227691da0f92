package search

import (
	"context"
	"encoding/json"
	"math/bits"
	"time"

	"github.com/cocheck/cocheck/checker/internal/bfs/packed"
	"github.com/cocheck/cocheck/checker/internal/store"
)

// A checkpointer has what a search remembers from one checkpoint to the next.
type checkpointer struct {
	// commit makes the store's content durable, together with a state that [Search.Resume] takes.
	commit func(state json.RawMessage) error
	// due is the time for the next checkpoint.
	due time.Time
	// reactions is the stream of what the tables have learned, and savedReactions
	// counts, for each table, the reactions that are in it.
	reactions      store.Stream
	savedReactions []int
}

// A checkpoint is a search between two levels. Its JSON is part of the store's format.
type checkpoint struct {
	Summary   Summary         `json:"summary"`
	Reactions store.Stream    `json:"lessons"`
	Shape     packed.Shape    `json:"shape"`
	UsedBits  []uint64        `json:"used"`
	Frontier  []storedRecords `json:"frontier"`
	Visited   []storedRecords `json:"visited,omitempty"`
}

// withGrace returns a context that ends a second later than ctx, if there is a store. That
// gives the search a chance to finish its level, which it must do to make a checkpoint.
func (s *Search) withGrace(ctx context.Context) (context.Context, func()) {
	const grace = time.Second
	if s.engine.store == nil {
		return ctx, func() {}
	}
	graceful, cancel := context.WithCancel(context.WithoutCancel(ctx))
	stop := context.AfterFunc(ctx, func() { time.AfterFunc(grace, cancel) })
	return graceful, func() {
		stop()
		cancel()
	}
}

func (s *Search) checkpointIfDue(ctx context.Context) error {
	e := s.engine
	if e.store == nil {
		return nil
	}
	if s.checkpoints.due.IsZero() {
		s.checkpoints.due = time.Now().Add(e.tuning.CheckpointEvery)
	}
	// Only a checkpoint frees the disk space of dropped records, so it comes early if there are many.
	tolerableGarbage := max(2*s.Summary.States, 64<<20)
	if time.Now().Before(s.checkpoints.due) && e.store.Garbage() < tolerableGarbage {
		return nil
	}
	return s.checkpoint(ctx)
}

// lastCheckpoint makes a checkpoint if there is a store, even after the context has ended.
func (s *Search) lastCheckpoint(ctx context.Context) error {
	if s.engine.store == nil {
		return nil
	}
	return s.checkpoint(context.WithoutCancel(ctx))
}

func (s *Search) checkpoint(ctx context.Context) error {
	e := s.engine
	began := time.Now()
	if err := s.saveReactions(); err != nil {
		return err
	}
	state := checkpoint{
		Summary:   s.Summary,
		Reactions: s.checkpoints.reactions,
		Shape:     s.Machine.Shape,
		UsedBits:  s.usedBits,
		Frontier:  make([]storedRecords, s.frontier.partitions()),
		Visited:   make([]storedRecords, len(s.visited)),
	}
	err := e.forEachPartition(ctx, s.frontier.partitions(), func(w *worker, partition int) {
		w.spillPartition(s.frontier, partition)
		state.Frontier[partition] = s.frontier.spilled[partition].records
		if s.Summary.KeepsAll {
			w.save(&s.visited[partition])
			state.Visited[partition] = s.visited[partition].saved
		}
	})
	if err != nil {
		return err
	}
	encoded, err := json.Marshal(state)
	if err != nil {
		return err
	}
	if err := s.checkpoints.commit(encoded); err != nil {
		return err
	}
	s.checkpoints.due = time.Now()
	// However slow the disk, checkpoints take about a tenth of the time at most.
	if e.tuning.CheckpointEvery > 0 {
		s.checkpoints.due = s.checkpoints.due.Add(max(e.tuning.CheckpointEvery, 10*time.Since(began)))
	}
	return nil
}

// Resume takes up a checkpoint in a new search whose tables know nothing yet.
func (s *Search) Resume(encoded json.RawMessage) error {
	e := s.engine
	var state checkpoint
	if err := json.Unmarshal(encoded, &state); err != nil {
		return e.store.Damaged(err.Error())
	}
	if len(state.Summary.Findings) != len(s.claims.Properties) || len(state.Shape.Bits) != len(s.Machine.Nodes) {
		return e.store.Damaged("its checkpoint is not of this question")
	}
	s.checkpoints.reactions = state.Reactions
	if err := s.relearn(); err != nil {
		return err
	}
	s.Summary = state.Summary
	s.usedBits = state.UsedBits
	s.watchUndecided()
	s.Machine.Adopt(state.Shape)
	e.budget.Track(&s.machineBytes, s.Machine.Bytes())
	partitionBits := bits.Len(uint(len(state.Frontier) - 1))
	s.frontier.reuse(e, s.Machine.Width, partitionBits, false)
	for partition, saved := range state.Frontier {
		s.frontier.spilled[partition].records = saved
	}
	s.frontierSize = s.frontier.total()
	for _, saved := range state.Visited {
		s.visited = append(s.visited, visitedSet{saved: saved, evicted: saved})
	}
	e.meter.States.Add(s.Summary.States)
	return e.forEachPartition(context.Background(), len(s.visited), func(w *worker, partition int) {
		w.loadIfSmall(&s.visited[partition])
	})
}
