// Package resume is what a store remembers of a check or a sweep, so that the
// same call can go on where it stopped. Package store keeps the bytes.
package resume

import (
	"cmp"
	"encoding/json"
	"fmt"

	"github.com/cocheck/cocheck/checker/internal/part"
	"github.com/cocheck/cocheck/checker/internal/store"
	"github.com/cocheck/cocheck/internal/revision"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// A State is written with every checkpoint. Its JSON is part of the store's
// format. The zero value has no store, and remembers nothing beyond the call.
type State struct {
	// Rules is the revision of the rules under which all this was worked out.
	Rules revision.Number `json:"rules"`
	// Search is a method's checkpoint of the instance under way.
	Search json.RawMessage `json:"search,omitempty"`
	// Merged is that instance's result so far, if Search is of the unmerged algorithm.
	Merged *FirstPass `json:"merged,omitempty"`
	// Check is the result of a finished check.
	Check *results.Check `json:"check,omitempty"`
	// Comparisons are those of the searches that had the store to themselves.
	Comparisons []model.Comparison `json:"comparisons,omitempty"`
	// Sweep has the finished classes of a sweep.
	Sweep *SweepRecord `json:"sweep,omitempty"`
	// BeforeLimit is the sweep as it was before Limits first cut a class short.
	BeforeLimit *SweepRecord `json:"before_limit,omitempty"`
	Limits      Limits       `json:"limits,omitzero"`

	Disk store.Store `json:"-"`
}

// A FirstPass is the result of a complete search with polls merged.
type FirstPass struct {
	Check *results.Check `json:"check"`
	// Unproved has the indexes of the properties that wait for the unmerged search.
	Unproved []int `json:"unproved"`
}

// A SweepRecord is what the first classes of a sweep have shown.
type SweepRecord struct {
	// Position counts those classes, the ones of other shards included.
	Position int64 `json:"position"`
	// Finished says that no class is left to look at.
	Finished bool `json:"finished"`
	results.Accumulator
	// ComparisonsInDoubt says that a limit has left Comparisons incomplete for some class that is counted.
	ComparisonsInDoubt bool `json:"comparisons_in_doubt,omitempty"`

	// InBlocks says that the sweep goes by number of nodes and largest ID, so that
	// diagrams can take parts of it. Position then starts anew in each block.
	InBlocks bool `json:"in_blocks,omitempty"`
	// AllInParts says that even the smallest blocks are divided into parts.
	AllInParts bool `json:"all_in_parts,omitempty"`
	// Block is the index of the one under way. Once it is Planned, Parts has what is left of it.
	Block   int       `json:"block,omitempty"`
	Planned bool      `json:"planned,omitempty"`
	Parts   []Pending `json:"parts,omitempty"`

	// JoinsNumberings says that all port numberings of a graph are taken at once where that is possible, which
	// changes what Position counts.
	JoinsNumberings bool `json:"joins_numberings,omitempty"`
	// PositionApart is positive if that has failed on the graph after Position. It is then one more than the
	// classes of that graph which have been checked one by one.
	PositionApart int64 `json:"position_apart,omitempty"`
}

// A Pending part of a block has not been counted yet.
type Pending struct {
	Part part.Part `json:"part"`
	// Fraction estimates how much of the block it is.
	Fraction float64 `json:"share"`
	// OneByOne says that it is not to be offered as a set.
	OneByOne bool `json:"one_by_one,omitempty"`
}

// Limits are the options that can leave a class of a sweep undecided.
type Limits struct {
	MaxStates int64 `json:"max_states"`
	Memory    int64 `json:"memory"`
}

// Open opens or creates the store in a folder, for a question to which it adds
// the algorithm and the properties. Note hears of answers that are discarded.
func Open(
	backend store.Backend, dir string, window int64,
	source model.Source, properties []model.Property, question store.Question, note func(string),
) (*State, error) {
	describe(question, source, properties)
	disk, err := backend.Open(dir, askedBefore(backend, dir, source, question), window)
	if err != nil {
		return nil, err
	}
	disk.Rephrase(question)
	if disk.State() == nil {
		return &State{Rules: revision.Current, Disk: disk}, nil
	}
	s, err := decode(disk)
	if err != nil {
		_ = disk.Close() // An error in closing would only hide the first one.
		return nil, err
	}
	if s.Rules < revision.Current {
		redoes := s.upgrade(source, properties, question)
		if redoes {
			note("the store " + dir + " is from an earlier cocheck, some of whose answers were wrong: " +
				"what could be affected is worked out again")
		}
		s.Rules = revision.Current
	}
	return s, nil
}

// decode reads the revision alone first, since a later one may change all the rest.
func decode(disk store.Store) (*State, error) {
	rules, err := revisionOf(disk.State())
	if err != nil {
		return nil, disk.Damaged(err.Error())
	}
	if err := rules.Validate(); err != nil {
		return nil, fmt.Errorf("cannot use the store %s: %w", disk.Dir(), err)
	}
	s := &State{Disk: disk}
	if err := json.Unmarshal(disk.State(), s); err != nil {
		return nil, disk.Damaged(err.Error())
	}
	return s, nil
}

func revisionOf(state json.RawMessage) (revision.Number, error) {
	var stated struct{ Rules revision.Number }
	err := json.Unmarshal(state, &stated)
	return stated.Rules, err
}

// ResumeSweep returns the record to go on with. Under other limits than before,
// it goes back to the first class that the old ones left undecided.
func (s *State) ResumeSweep(limits Limits) *SweepRecord {
	if s.BeforeLimit != nil && s.Limits != limits {
		s.Sweep = s.BeforeLimit
		s.BeforeLimit = nil
		s.DropSearch()
	}
	s.Limits = limits
	s.Sweep = cmp.Or(s.Sweep, &SweepRecord{})
	return s.Sweep
}

// Commit makes a checkpoint.
func (s *State) Commit() error {
	if s.Disk == nil {
		return nil
	}
	encoded, err := json.Marshal(s)
	if err != nil {
		return err
	}
	return s.Disk.Commit(encoded)
}

// FinishInstance commits the state without the search, and gives back its space.
func (s *State) FinishInstance() error {
	s.DropSearch()
	return s.Commit()
}

// DropSearch forgets the instance under way. The store keeps it until the next commit.
func (s *State) DropSearch() {
	s.Search = nil
	s.Merged = nil
	if s.Disk != nil {
		s.Disk.DropAll()
	}
}

// Close gives up all that was not committed.
func (s *State) Close() error {
	if s.Disk == nil {
		return nil
	}
	return s.Disk.Close()
}

// Rename gives stored traces and checks the name under which their script was given this time.
func Rename(source model.Source, properties []results.Property, checks ...*results.Check) {
	for _, property := range properties {
		if property.Trace != nil {
			property.Trace.Algorithm = source
		}
	}
	for _, check := range checks {
		if check != nil {
			check.Algorithm = source
			Rename(source, check.Properties)
		}
	}
}
