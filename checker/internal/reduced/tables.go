package reduced

import (
	"encoding/binary"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/cocheck/cocheck/checker/internal/table"
	"github.com/cocheck/cocheck/internal/trial"
	"github.com/cocheck/cocheck/model"
)

// tables has the automata of all nodes, as far as the search and the look-ahead have needed them. Unlike a
// [table.Table], it may hold states that no execution reaches, and workers add to it while others read it.
type tables struct {
	rules
	algorithm *model.Algorithm
	// trial is set for a script. The values of all states are then its copies.
	trial    trial.Trial
	openings map[model.Knowledge]*opening
	// isSmall says, for each state in which some node opens, whether its automaton is small: see closure.go.
	isSmall map[*state]bool

	// mutex guards the three maps and the count.
	mutex      sync.Mutex
	states     map[identity]*state
	sendings   map[string]*sending
	statuses   map[model.Status]uint32
	statesMade uint32

	// An epoch begins with each problem, and whenever the tables are emptied. States and reactions count toward the
	// effort when an epoch first uses them, so the effort does not depend on what earlier problems have left.
	epoch     uint32
	reactions atomic.Int64
	bytes     atomic.Int64
	// heldBytes counts all that the tables hold, whichever epoch has added it.
	heldBytes atomic.Int64
}

// An identity is what tells two states apart.
type identity struct {
	value model.State
	// totals has the pulses sent on each port and then those received, if they are kept.
	totals string
	degree int32
	// endedSilently says that the node has terminated in a move that sent nothing: see [rules].
	endedSilently bool
}

// A state is a local state. There is only one for each identity, so states are compared by their addresses.
type state struct {
	// reactions has, for NoPort and then for each port, the first move. It is nil until that has been learned.
	// On a ring it points to fewReactions, so that a walk finds them in the same line of the cache.
	reactions    []atomic.Pointer[move]
	fewReactions [3]atomic.Pointer[move]
	// hash differs from run to run, so it may only pick a slot of a hash table.
	hash uint32
	identity
	// mostSent is set in a small automaton. It bounds what the node can still send on each port, whatever it gets.
	mostSent []supply
	// number belongs to [numbering].
	number atomic.Uint64
	epoch  atomic.Uint32
	// status is the same for two states exactly if their statuses are. It is set only if statuses are watched.
	status                   uint32
	bytes                    int32
	isTerminated, hasFailure bool
}

// A move is one alternative of a reaction.
type move struct {
	next *state
	sent *sending
	// other is the reaction's next alternative.
	other *move

	// The first move has these for the whole reaction.
	epoch       atomic.Uint32
	isConfirmed atomic.Bool
	// isOwed says that a fair execution cannot end in idle steps while the reaction is possible.
	isOwed bool
	// mayLead says that it is owed, and that it changes nothing that a property watches.
	mayLead bool
}

// noMove stands in [state.reactions] where the node does not listen.
var noMove = new(move)

// A sending is the pulses of a move. There is only one for each content.
type sending struct {
	counts []int
	// ports lists those with a positive count.
	ports []int32
	total int
}

// An opening is what a node does first.
type opening struct {
	first *state
	sent  *sending
}

// The memory of a state and of a move, with their entries in maps and slices.
const (
	bytesPerState = 260
	bytesPerMove  = 48
)

func newTables(algorithm *model.Algorithm, rules rules) *tables {
	return &tables{
		rules: rules, algorithm: algorithm,
		openings: map[model.Knowledge]*opening{}, isSmall: map[*state]bool{},
		states: map[identity]*state{}, sendings: map[string]*sending{}, statuses: map[model.Status]uint32{},
	}
}

// open returns a node's opening. It reports false if the node's code cannot be kept from being observed.
func (t *tables) open(known model.Knowledge) (*opening, bool) {
	if opened := t.openings[known]; opened != nil {
		return opened, true
	}
	action := t.algorithm.Opening(known)
	first := identity{value: action.Next, degree: int32(known.Degree)}
	if observed, isObserved := action.Next.(trial.State); isObserved && len(t.openings) == 0 {
		t.trial = observed.NewTrial()
	}
	if t.trial != nil {
		var isCopied bool
		first.value, isCopied = t.trial.Copy(action.Next)
		if !isCopied {
			return nil, false
		}
	} else if t.algorithm.Comparisons != nil {
		return nil, false
	}
	if t.keepsTotals {
		first.totals = packCounts(append(slices.Clone(action.Sent), make([]int, known.Degree)...))
	}
	opened := &opening{first: t.stateOf(first), sent: t.sendingOf(action.Sent)}
	t.openings[known] = opened
	t.heldBytes.Add(bytesPerState)
	return opened, true
}

// moves returns the first move of a reaction, or nil if the node does not listen there.
func (t *tables) moves(s *state, port int) *move {
	first := s.reactions[port+1].Load()
	if first == noMove {
		return nil
	}
	if first == nil || first.epoch.Load() != t.epoch {
		return t.use(s, port)
	}
	return first
}

// use is [tables.moves] for a reaction that the epoch has not used yet.
func (t *tables) use(s *state, port int) *move {
	first := t.learn(s, port)
	if first == nil || first.epoch.Swap(t.epoch) == t.epoch {
		return first
	}
	var bytes int64
	for m := first; m != nil; m = m.other {
		bytes += bytesPerMove
		if m.next.epoch.Swap(t.epoch) != t.epoch {
			bytes += int64(m.next.bytes)
		}
	}
	t.reactions.Add(1)
	t.bytes.Add(bytes)
	return first
}

// learn is like [tables.moves], but adds nothing to the effort.
func (t *tables) learn(s *state, port int) *move {
	slot := &s.reactions[port+1]
	if slot.Load() == nil {
		// Of two workers that have learned the same, the first one counts.
		slot.CompareAndSwap(nil, t.react(s, port))
	}
	if first := slot.Load(); first != noMove {
		return first
	}
	return nil
}

// react runs the algorithm's code.
func (t *tables) react(s *state, port int) *move {
	alternatives := model.MovesOf(s.value, int(s.degree), port)
	if len(alternatives) == 0 {
		return noMove
	}
	var first *move
	changesStatus := false
	for _, alternative := range slices.Backward(alternatives) {
		sent := t.sendingOf(alternative.Sent)
		first = &move{next: t.stateOf(t.identityAfter(s, port, alternative.Next, sent)), sent: sent, other: first}
		changesStatus = changesStatus || first.next.status != s.status
	}
	first.isOwed = !table.MayPutOff(s.value, int(s.degree), port)
	first.mayLead = first.isOwed && !changesStatus
	t.heldBytes.Add(bytesPerMove * int64(len(alternatives)))
	return first
}

func (t *tables) identityAfter(s *state, port int, next model.State, sent *sending) identity {
	after := identity{value: next, degree: s.degree}
	after.endedSilently = t.marksSilentEnds && sent.total == 0 && next.Status().Terminated
	if t.keepsTotals {
		totals := unpackCounts(s.totals)
		for out, count := range sent.counts {
			totals[out] += count
		}
		if port != model.NoPort {
			totals[int(s.degree)+port]++
		}
		after.totals = packCounts(totals)
	}
	return after
}

func (t *tables) stateOf(id identity) *state {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if known := t.states[id]; known != nil {
		return known
	}
	status := id.value.Status()
	t.statesMade++
	s := &state{
		identity:     id,
		hash:         t.statesMade,
		bytes:        int32(bytesPerState+table.ValueBytes(id.value)) + 8*id.degree + int32(len(id.totals)),
		isTerminated: status.Terminated,
		hasFailure:   status.Failure != "",
	}
	s.reactions = s.fewReactions[:min(int(id.degree)+1, len(s.fewReactions))]
	if int(id.degree) >= len(s.fewReactions) {
		s.reactions = make([]atomic.Pointer[move], id.degree+1)
	}
	if t.watchesStatuses {
		if _, isKnown := t.statuses[status]; !isKnown {
			t.statuses[status] = uint32(len(t.statuses))
		}
		s.status = t.statuses[status]
	}
	t.states[id] = s
	t.heldBytes.Add(int64(s.bytes))
	return s
}

func (t *tables) sendingOf(counts []int) *sending {
	var buffer [32]byte
	key := appendCounts(buffer[:0], counts)
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if known := t.sendings[string(key)]; known != nil {
		return known
	}
	sent := &sending{counts: counts}
	for port, count := range counts {
		if count > 0 {
			sent.ports = append(sent.ports, int32(port))
			sent.total += count
		}
	}
	t.sendings[string(key)] = sent
	return sent
}

// confirm notes that an execution reaches a state and makes a move on a port there.
func (t *tables) confirm(s *state, port int) {
	if first := s.reactions[port+1].Load(); t.trial != nil && !first.isConfirmed.Load() {
		first.isConfirmed.Store(true)
		t.trial.Confirm(s.value, port)
	}
}

// beginEpoch must not be called while workers run.
func (t *tables) beginEpoch() {
	t.epoch++
	t.bytes.Store(0)
	t.reactions.Store(0)
}

// empty forgets all reactions, and all states but those of small automata and the given ones.
func (t *tables) empty(kept []*state) {
	kept = slices.Clone(kept)
	for _, s := range t.states {
		if s.mostSent != nil {
			kept = append(kept, s)
		}
	}
	for _, opened := range t.openings {
		kept = append(kept, opened.first)
	}
	t.states = make(map[identity]*state, len(kept))
	t.sendings = map[string]*sending{}
	t.heldBytes.Store(0)
	for _, s := range kept {
		clear(s.reactions)
		t.states[s.identity] = s
		t.heldBytes.Add(int64(s.bytes))
	}
}

func appendCounts(packed []byte, counts []int) []byte {
	// As a rule each count takes one byte, which a loop without a branch writes several times as fast.
	start := len(packed)
	packed = slices.Grow(packed, len(counts))[:start+len(counts)]
	small := packed[start:][:len(counts)]
	allBits := 0
	for i, count := range counts {
		small[i] = byte(count)
		allBits |= count
	}
	if allBits < 1<<7 {
		return packed
	}
	packed = packed[:start]
	for _, count := range counts {
		packed = binary.AppendUvarint(packed, uint64(count))
	}
	return packed
}

func packCounts(counts []int) string { return string(appendCounts(nil, counts)) }

func unpackCounts(packed string) (counts []int) {
	for rest := []byte(packed); len(rest) > 0; {
		count, length := binary.Uvarint(rest)
		counts = append(counts, int(count))
		rest = rest[length:]
	}
	return counts
}
