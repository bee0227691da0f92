package numberings

import (
	"cmp"
	"encoding/binary"
	"slices"
	"sync"

	"github.com/cocheck/cocheck/checker/internal/table"
	"github.com/cocheck/cocheck/model"
)

// A state is a local state of the joint algorithm.
type state struct {
	automaton *automaton
	form      form
	// isTried says that its moves are not known to be made by an execution: see trial.go.
	isTried bool
	// members is a sorted list, packed so that == compares it. It is empty once the node has stopped, so that
	// it does not matter under which numberings it got there.
	members string
	status  model.Status
}

var cannotGoOn = model.Status{Failure: "the port numberings may differ from here on"}

// A form says what the members of a state are.
type form uint8

const (
	// single is one member under the identity, in a node that treats its ports alike.
	single form = iota
	// set has members under any numberings.
	set
	// undecided is a set before the opening action, which differs between its members: see [automaton.open].
	undecided
)

// A member is a state of the table, and the index of the numbering under which the node is in it.
type member struct {
	numbering uint16
	number    int32
}

const bytesPerMember = 6

func pack(members []member) string {
	slices.SortFunc(members, func(x, y member) int {
		return cmp.Or(cmp.Compare(x.numbering, y.numbering), cmp.Compare(x.number, y.number))
	})
	packed := make([]byte, 0, bytesPerMember*len(members))
	for _, m := range slices.Compact(members) {
		packed = binary.LittleEndian.AppendUint16(packed, m.numbering)
		packed = binary.LittleEndian.AppendUint32(packed, uint32(m.number))
	}
	return string(packed)
}

func unpack(packed string) []member {
	members := make([]member, 0, len(packed)/bytesPerMember)
	for rest := []byte(packed); len(rest) > 0; rest = rest[bytesPerMember:] {
		members = append(members, member{binary.LittleEndian.Uint16(rest), int32(binary.LittleEndian.Uint32(rest[2:]))})
	}
	return members
}

// allNumberings maps a degree to its permutations.
var allNumberings sync.Map

func permutations(degree int) []numbering {
	if known, isKnown := allNumberings.Load(degree); isKnown {
		return known.([]numbering)
	}
	all := []numbering{nil}
	for port := range degree {
		var longer []numbering
		for _, shorter := range all {
			for link := range port + 1 {
				longer = append(longer, slices.Insert(slices.Clone(shorter), link, port))
			}
		}
		all = longer
	}
	allNumberings.Store(degree, all)
	return all
}

// open returns the joint algorithm's opening action.
//
// A node has only one. So where the numberings already differ in theirs, the node begins with a choice among them,
// which it cannot put off for ever. Until then it shows the status that they all have, and it is as if its first
// pulses were slow. A node that has terminated could not choose, and must not seem to run, so that one fails.
func (a *automaton) open(allowsSets bool) model.Move {
	a.mutex.Lock()
	defer a.mutex.Unlock()
	before := state{automaton: a}
	if allowsSets && !a.proof.isWhole && a.suitsSets() {
		before.form = set
	}
	moves := before.openings()
	if len(moves) == 1 {
		return moves[0]
	}
	before.form = undecided
	before.status = a.outlineOf(firstState).status
	if before.status.Terminated {
		before.status = cannotGoOn
	}
	return model.Move{Next: before}
}

func (s state) openings() []model.Move {
	branches := s.newBranches()
	first := s.automaton.firstArrival()
	for index := range branches.numberings {
		branches.add(uint16(index), first)
	}
	return branches.moves()
}

// Status implements [model.State].
func (s state) Status() model.Status { return s.status }

// Variables implements [model.Describer]. No trace of the joint algorithm is ever shown.
func (state) Variables() []model.Variable { return nil }

// Moves implements [model.State].
func (s state) Moves(link int) []model.Move {
	a := s.automaton
	a.mutex.Lock()
	defer a.mutex.Unlock()
	if s.form == undecided {
		if link != model.NoPort {
			return nil
		}
		s.form = set
		return s.openings()
	}
	members := unpack(s.members)
	branches := s.newBranches()
	for _, m := range members {
		for _, arrived := range a.arrivals(branches.triggerOf(m, link)) {
			branches.add(m.numbering, arrived)
		}
	}
	if !s.isTried {
		s.confirm(link)
	}
	moves := branches.moves()
	// The table has left this move out, but fairness depends on it. All members have it or none.
	if link == model.NoPort && len(members) > 0 && a.outlineOf(members[0].number).stutters {
		moves = append(moves, model.Move{Next: s})
	}
	return moves
}

// confirm counts the lines and comparisons of the members' moves on a link.
func (s state) confirm(link int) {
	branches := s.newBranches()
	for _, m := range unpack(s.members) {
		if s.form == single {
			s.automaton.confirmImages(branches.triggerOf(m, link))
		} else {
			s.automaton.confirm(branches.triggerOf(m, link))
		}
	}
}

// branches sorts the moves of a state's members by their effects.
type branches struct {
	from       state
	numberings []numbering
	depth      int32
	list       []*branch
	byEffect   map[string]*branch
	buffer     []byte
}

type branch struct {
	effect string
	// first is one of the moves that have the effect. Its numbering is that of the first member.
	first   arrival
	members []member
}

func (s state) newBranches() *branches {
	a := s.automaton
	if s.form == single {
		return &branches{from: s, numberings: []numbering{identity(a.degree)}, depth: a.proof.depth}
	}
	return &branches{from: s, numberings: permutations(a.degree), depth: a.trustedDepth}
}

func (b *branches) triggerOf(m member, link int) table.Trigger {
	return table.Trigger{State: m.number, Port: b.numberings[m.numbering].portOf(link)}
}

func (b *branches) add(index uint16, arrived arrival) {
	a := b.from.automaton
	depth := b.depth
	if a.table.Bytes > a.joint.limits.Bytes && !a.isTabulated(arrived.next) {
		depth = noDepth
	}
	b.buffer = a.appendEffect(b.buffer[:0], arrived, b.numberings[index], depth)
	found := b.byEffect[string(b.buffer)]
	if found == nil {
		found = &branch{effect: string(b.buffer), first: arrived}
		b.list = append(b.list, found)
	}
	// The alternatives of a single state stay apart, so that the automaton is the node's own.
	if b.from.form == set && found.members == nil {
		if b.byEffect == nil {
			b.byEffect = map[string]*branch{}
		}
		b.byEffect[found.effect] = found
	}
	found.members = append(found.members, member{index, arrived.next})
}

func (a *automaton) isTabulated(number int32) bool {
	return int(number) < len(a.outlines) && a.outlines[number] != nil
}

// moves has one for each branch. Their order does not depend on the numbers that the table happens to give.
func (b *branches) moves() []model.Move {
	slices.SortStableFunc(b.list, func(x, y *branch) int { return cmp.Compare(x.effect, y.effect) })
	moves := make([]model.Move, len(b.list))
	for i, one := range b.list {
		moves[i] = b.moveOf(one)
	}
	return moves
}

func (b *branches) moveOf(one *branch) model.Move {
	next := b.from
	next.members = ""
	if one.effect == "" {
		next.status = cannotGoOn
		return model.Move{Next: next}
	}
	sent := make([]int, next.automaton.degree)
	for link, port := range b.numberings[one.members[0].numbering] {
		sent[link] = int(one.first.sent[port])
	}
	next.status = next.automaton.outlineOf(one.first.next).status
	if !next.status.Terminated && next.status.Failure == "" {
		next.members = pack(one.members)
	}
	return model.Move{Next: next, Sent: sent}
}
