// Package table numbers a node's local states as they are first met and
// remembers each move, so that algorithm code runs once for each local move and
// never in the inner loop.
package table

import (
	"encoding/binary"
	"reflect"
	"slices"

	"github.com/cocheck/cocheck/model"
)

// Unknown is the Count of a reaction that has not been tabulated.
const Unknown = -1

// A Table is the part of one node automaton that searches have needed so far.
// It only grows. State 0 is the one after the opening action.
type Table struct {
	Degree int
	States []State
	Moves  []Move
	// Statuses lists the distinct statuses, which State.Status indexes.
	Statuses []model.Status
	// Learned lists the tabulated reactions in order. Learning them again in
	// that order gives the same numbers.
	Learned []Trigger
	Facts
	// Bytes estimates the memory held.
	Bytes int64

	// reactions has Degree+1 entries a state, the first for NoPort.
	reactions []Reaction
	// sent has Degree entries a move.
	sent     []int32
	numbers  map[identity]int32
	statuses map[model.Status]int32
	// totals has, if they are kept, the sent and then the received of each state.
	totals [][]int
	// idlesInPlace says that some state can idle for ever while it has a possible step.
	idlesInPlace bool
	// idleAnswers remembers the answers of CanIdle until the next reaction is learned.
	idleAnswers map[idleQuery]bool
}

// A State is a numbered local state.
type State struct {
	Value  model.State
	Status int32
	// Steps and Sent are those on the first path found from state 0. See [Facts].
	Steps int32
	Sent  int

	stutters bool
}

// A Trigger is a state and the port on which it consumes, or NoPort.
type Trigger struct{ State, Port int32 }

// A Reaction is the range of Moves that are a trigger's alternatives.
type Reaction struct{ First, Count int32 }

// A Move is one alternative of a reaction.
type Move struct {
	Trigger
	Next int32
}

// An identity is what tells two states of a table apart: their values, and their totals if those are kept.
type identity struct {
	value  model.State
	totals string
}

// New starts a table from a node's opening action. With keepTotals, states
// that differ in the pulses sent or received on a port are kept apart.
func New(opening model.Move, keepTotals bool) *Table {
	degree := len(opening.Sent)
	t := &Table{Degree: degree, numbers: map[identity]int32{}, statuses: map[model.Status]int32{}}
	t.Burst = make([][]int, degree+1)
	var totals []int
	if keepTotals {
		totals = append(slices.Clone(opening.Sent), make([]int, degree)...)
	}
	t.number(State{Value: opening.Next}, totals)
	return t
}

// Reaction returns what is known of a trigger.
func (t *Table) Reaction(trigger Trigger) Reaction { return t.reactions[t.slot(trigger)] }

func (t *Table) slot(trigger Trigger) int {
	return int(trigger.State)*(t.Degree+1) + int(trigger.Port) + 1
}

// Sent returns how many pulses a move sends on each port.
func (t *Table) Sent(move int32) []int32 { return t.sent[int(move)*t.Degree:][:t.Degree] }

// Status returns a state's status.
func (t *Table) Status(state int32) *model.Status { return &t.Statuses[t.States[state].Status] }

// Totals returns a state's totals for each port, or nil if they are not kept.
func (t *Table) Totals(state int32) (sent, received []int) {
	if t.totals == nil {
		return nil, nil
	}
	return t.totals[state][:t.Degree], t.totals[state][t.Degree:]
}

// Learn tabulates a reaction, unless that has been done. Call it only for one
// that an execution can trigger, so that unreachable code never runs.
func (t *Table) Learn(trigger Trigger) Reaction {
	if known := t.Reaction(trigger); known.Count != Unknown {
		return known
	}
	from := t.States[trigger.State]
	moves := model.MovesOf(from.Value, t.Degree, int(trigger.Port))
	reaction := Reaction{First: int32(len(t.Moves)), Count: int32(len(moves))}
	for _, move := range moves {
		arrival := State{Value: move.Next, Steps: from.Steps + 1, Sent: from.Sent}
		for _, count := range move.Sent {
			t.sent = append(t.sent, int32(count))
			arrival.Sent += count
		}
		next := t.number(arrival, t.totalsAfter(trigger, move))
		t.Moves = append(t.Moves, Move{trigger, next})
		t.observe(trigger, move, arrival, t.States[next])
		t.Bytes += 2 * int64(20+4*t.Degree)
	}
	t.reactions[t.slot(trigger)] = reaction
	t.Learned = append(t.Learned, trigger)
	t.idleAnswers = nil
	if len(moves) > 0 {
		t.noteIdling(trigger)
	}
	return reaction
}

func (t *Table) totalsAfter(trigger Trigger, move model.Move) []int {
	if t.totals == nil {
		return nil
	}
	totals := slices.Clone(t.totals[trigger.State])
	for port, count := range move.Sent {
		totals[port] += count
	}
	if trigger.Port != model.NoPort {
		totals[t.Degree+int(trigger.Port)]++
	}
	return totals
}

// number returns the number of a state, which it adds if it is new.
func (t *Table) number(state State, totals []int) int32 {
	var encoded []byte
	for _, total := range totals {
		encoded = binary.AppendUvarint(encoded, uint64(total))
	}
	key := identity{state.Value, string(encoded)}
	if number, met := t.numbers[key]; met {
		return number
	}
	number := int32(len(t.States))
	t.numbers[key] = number
	status := state.Value.Status()
	state.Status = t.numberStatus(status)
	t.States = append(t.States, state)
	if totals != nil {
		t.totals = append(t.totals, totals)
	}
	t.addReactions(state.Value, status)
	const mapAndSlices = 200
	t.Bytes += mapAndSlices + ValueBytes(state.Value) + int64(16*t.Degree+16*len(totals))
	return number
}

func (t *Table) numberStatus(status model.Status) int32 {
	number, met := t.statuses[status]
	if !met {
		number = int32(len(t.Statuses))
		t.statuses[status] = number
		t.Statuses = append(t.Statuses, status)
		t.Bytes += int64(200 + len(status.Output) + len(status.Failure))
	}
	return number
}

// addReactions makes room for the reactions of a new state. It finds out at once whether the state can move
// without a pulse, since that decides how configurations are packed. Those moves are tabulated later.
func (t *Table) addReactions(state model.State, status model.Status) {
	var spontaneous, onPulse Reaction
	if len(model.MovesOf(state, t.Degree, model.NoPort)) > 0 {
		spontaneous.Count = Unknown
		t.Spontaneous = true
	}
	if !status.Terminated && status.Failure == "" {
		onPulse.Count = Unknown
	}
	t.Fails = t.Fails || status.Failure != ""
	t.reactions = append(t.reactions, spontaneous)
	for range t.Degree {
		t.reactions = append(t.reactions, onPulse)
	}
}

// ValueBytes estimates the memory of a local state.
func ValueBytes(state model.State) int64 {
	value := reflect.ValueOf(state)
	return int64(value.Type().Size()) + textBytes(value)
}

// textBytes sums the strings within a value, which may be of any length.
func textBytes(value reflect.Value) (bytes int64) {
	switch kind := value.Kind(); {
	case kind == reflect.String:
		return int64(value.Len())
	case kind == reflect.Interface && !value.IsNil():
		return int64(value.Elem().Type().Size()) + textBytes(value.Elem())
	case kind == reflect.Struct:
		for i := range value.NumField() {
			bytes += textBytes(value.Field(i))
		}
	case kind == reflect.Array:
		for i := range value.Len() {
			bytes += textBytes(value.Index(i))
		}
	}
	return bytes
}
