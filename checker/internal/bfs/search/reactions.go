package search

import (
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"slices"

	"github.com/cocheck/cocheck/checker/internal/table"
)

// A savedReaction is one table entry as the store has it.
//
// Local states are never written out. The store lists the reactions in the order in which they
// were learned, and a resume runs the algorithm for them again in that order. That gives every
// local state the number that it had, unless the algorithm has changed, which the checksum shows.
type savedReaction struct {
	Table   uint32
	Trigger table.Trigger
	// Checksum is from [checksumOfMoves].
	Checksum uint32
}

// saveReactions adds to the store what the tables have learned since the last call.
func (s *Search) saveReactions() error {
	const reactionsPerFrame = 1 << 12
	c := &s.checkpoints
	if c.savedReactions == nil {
		c.savedReactions = make([]int, len(s.Machine.Tables))
	}
	var reactions []savedReaction
	for i, t := range s.Machine.Tables {
		for _, trigger := range t.Learned[c.savedReactions[i]:] {
			checksum := checksumOfMoves(t, t.Reaction(trigger))
			reactions = append(reactions, savedReaction{Table: uint32(i), Trigger: trigger, Checksum: checksum})
		}
		c.savedReactions[i] = len(t.Learned)
	}
	for batch := range slices.Chunk(reactions, reactionsPerFrame) {
		encoded, err := binary.Append(nil, binary.LittleEndian, batch)
		if err != nil {
			return err
		}
		if err := s.engine.store.Append(&c.reactions, encoded); err != nil {
			return err
		}
	}
	return nil
}

// relearn fills new tables with the reactions in the store.
func (s *Search) relearn() error {
	disk, tables := s.engine.store, s.Machine.Tables
	s.checkpoints.savedReactions = make([]int, len(tables))
	errChanged := fmt.Errorf("the store %s was made by an algorithm that moves differently: "+
		"name another folder, or delete this one", disk.Dir())
	return disk.Read(s.checkpoints.reactions, new([]byte), func(encoded []byte) error {
		reactions := make([]savedReaction, len(encoded)/binary.Size(savedReaction{}))
		if _, err := binary.Decode(encoded, binary.LittleEndian, reactions); err != nil {
			return disk.Damaged(err.Error())
		}
		for _, saved := range reactions {
			if int(saved.Table) >= len(tables) {
				return errChanged
			}
			t := tables[saved.Table]
			if int(saved.Trigger.State) >= len(t.States) {
				return errChanged
			}
			reaction := t.Learn(saved.Trigger)
			if checksumOfMoves(t, reaction) != saved.Checksum {
				return errChanged
			}
			s.checkpoints.savedReactions[saved.Table] = len(t.Learned)
		}
		return nil
	})
}

// checksumOfMoves covers where each move of a reaction leads and what it sends. It is part of the store's format.
func checksumOfMoves(t *table.Table, reaction table.Reaction) uint32 {
	var description []byte
	for move := reaction.First; move < reaction.First+reaction.Count; move++ {
		status := t.Status(t.Moves[move].Next)
		description = fmt.Appendln(description, t.Moves[move].Next, t.Sent(move),
			status.Output, status.Terminated, status.Oriented, status.Clockwise, status.Failure != "")
	}
	return crc32.ChecksumIEEE(description)
}
