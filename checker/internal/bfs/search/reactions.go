package search

import (
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"slices"

	"github.com/cocheck/cocheck/checker/internal/table"
)

// ErrChanged says that a checkpoint does not fit the tables.
var ErrChanged = errors.New("an algorithm that moves differently")

// Local states are never written out. A store lists the reactions in the order
// in which they were learned, each with a checksum of its outcome, and a resume
// learns them again: that gives the same numbers, or shows that it does not.
type loggedReaction struct {
	Table   uint32
	Trigger table.Trigger
	Outcome uint32
}

func (s *Search) logReactions() error {
	const perBlock = 1 << 12
	if s.log.logged == nil {
		s.log.logged = make([]int, len(s.Machine.Tables))
	}
	var reactions []loggedReaction
	for i, t := range s.Machine.Tables {
		for _, trigger := range t.Learned[s.log.logged[i]:] {
			reactions = append(reactions, loggedReaction{uint32(i), trigger, outcomeSum(t, t.Reaction(trigger))})
		}
		s.log.logged[i] = len(t.Learned)
	}
	for part := range slices.Chunk(reactions, perBlock) {
		payload, err := binary.Append(nil, binary.LittleEndian, part)
		if err == nil {
			err = s.engine.store.Append(&s.log.reactions, payload)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (s *Search) relearn() error {
	disk, tables := s.engine.store, s.Machine.Tables
	s.log.logged = make([]int, len(tables))
	changed := fmt.Errorf("the store %s was made by %w: name another folder, or delete this one", disk.Dir(), ErrChanged)
	return disk.Read(s.log.reactions, new([]byte), func(payload []byte) error {
		reactions := make([]loggedReaction, len(payload)/binary.Size(loggedReaction{}))
		if _, err := binary.Decode(payload, binary.LittleEndian, reactions); err != nil {
			return disk.Damaged(err.Error())
		}
		for _, l := range reactions {
			if int(l.Table) >= len(tables) || int(l.Trigger.State) >= len(tables[l.Table].States) {
				return changed
			}
			if t := tables[l.Table]; outcomeSum(t, t.Learn(l.Trigger)) != l.Outcome {
				return changed
			}
			s.log.logged[l.Table] = len(tables[l.Table].Learned)
		}
		return nil
	})
}

func outcomeSum(t *table.Table, reaction table.Reaction) uint32 {
	var outcome []byte
	for move := reaction.First; move < reaction.First+reaction.Count; move++ {
		status := t.Status(t.Moves[move].Next)
		outcome = fmt.Appendln(outcome, t.Moves[move].Next, t.Sent(move),
			status.Output, status.Terminated, status.Oriented, status.Clockwise, status.Failure != "")
	}
	return crc32.ChecksumIEEE(outcome)
}
