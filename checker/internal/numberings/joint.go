package numberings

import (
	"fmt"
	"sync"
	"sync/atomic"

	"github.com/cocheck/cocheck/model"
)

// A Joint holds the automata that stand for an algorithm's nodes under all numberings. Nodes that open alike share
// one, on any network. It is safe for concurrent use.
type Joint struct {
	// Alike and WithSets are the algorithm for all numberings, on a graph without loops. In Alike, a node fails once
	// it might tell its ports apart. A pass that needs WithSets says less: see [ForSets].
	Alike, WithSets *model.Algorithm

	original *model.Algorithm
	limits   Limits
	// skipsCode is called if a search may leave out lines that another numbering reaches.
	skipsCode func()

	mutex       sync.Mutex
	byKnowledge map[model.Knowledge]*automaton
	byOpening   map[opening]*automaton
	// bytes is what the tables have grown by since the maps were last emptied.
	bytes atomic.Int64
}

// Limits bound the work and the memory for tables.
type Limits struct {
	// Bytes is for all tables together.
	Bytes int64
	// SetDegree is the largest degree for which sets are used.
	SetDegree int
	// A table is compared with its permutations up to so many reactions, which is the smaller number where sets
	// can take over.
	Reactions, ReactionsBesideSets int
}

// DefaultLimits returns the usual limits, with so many bytes. The others decide how a sweep is dealt out, and so
// are part of the format of stores and shards.
func DefaultLimits(bytes int64) Limits {
	return Limits{Bytes: bytes, SetDegree: 6, Reactions: 1 << 17, ReactionsBesideSets: 1 << 12}
}

// An opening is a node's first state, with the pulses that it has sent on each port.
type opening struct {
	first model.State
	sent  string
}

// Join prepares an algorithm for which [CanJoin] is true.
func Join(algorithm *model.Algorithm, limits Limits, skipsCode func()) *Joint {
	j := &Joint{
		original: algorithm, limits: limits, skipsCode: skipsCode,
		byKnowledge: map[model.Knowledge]*automaton{}, byOpening: map[opening]*automaton{},
	}
	j.Alike = j.newAlgorithm(false)
	j.WithSets = j.newAlgorithm(true)
	return j
}

func (j *Joint) newAlgorithm(allowsSets bool) *model.Algorithm {
	algorithm := *j.original
	algorithm.Chances = nil
	algorithm.Start = func(known model.Knowledge) model.Move { return j.automatonOf(known).openings[bit(allowsSets)]() }
	return &algorithm
}

// A Likeness says how far one automaton can stand for a node under all numberings.
type Likeness int

const (
	// Unlike says that it cannot at all.
	Unlike Likeness = iota
	// PartlyAlike says that it may, depending on the executions.
	PartlyAlike
	// Alike says that the node behaves the same under every numbering, whatever it receives. If all nodes do, then
	// every numbering has the same statuses, the same pulses and the same warnings, also where a property fails.
	Alike
)

// Likeness looks at a node that starts with some knowledge. The answer depends on nothing else. The node's opening
// action is observed, so some instance must have such a node.
func (j *Joint) Likeness(known model.Knowledge) Likeness {
	a := j.automatonOf(known)
	switch {
	case a.proof.isWhole && !a.proof.metMismatch:
		return Alike
	case a.proof.depth >= 0 || a.suitsSets():
		return PartlyAlike
	}
	return Unlike
}

func (j *Joint) automatonOf(known model.Knowledge) *automaton {
	a := j.find(known)
	a.prepared.Do(a.prepare)
	return a
}

func (j *Joint) find(known model.Knowledge) *automaton {
	// Knowledge includes the graph, so it is soon of no more use.
	const mostKnowledge = 1 << 12
	if j.original.IgnoresIDs {
		known.ID = 1
	}
	j.mutex.Lock()
	defer j.mutex.Unlock()
	if j.bytes.Load() > j.limits.Bytes {
		clear(j.byKnowledge)
		clear(j.byOpening)
		j.bytes.Store(0)
	}
	if a := j.byKnowledge[known]; a != nil {
		return a
	}
	if len(j.byKnowledge) == mostKnowledge {
		clear(j.byKnowledge)
	}
	action := j.original.Opening(known)
	key := opening{action.Next, fmt.Sprint(action.Sent)}
	if j.byOpening[key] == nil {
		j.byOpening[key] = &automaton{joint: j, opening: action, degree: known.Degree}
	}
	j.byKnowledge[known] = j.byOpening[key]
	return j.byOpening[key]
}
