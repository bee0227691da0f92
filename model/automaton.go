package model

import (
	"fmt"
	"reflect"
)

// NoPort stands for the port of a move that consumes no pulse.
const NoPort = -1

// MaxSend is the most pulses that one move may send on one port.
const MaxSend = 1<<31 - 1

// Knowledge is what a node may know when it starts. A uniform algorithm
// ignores N, and an anonymous one ID.
type Knowledge struct {
	ID     int
	Input  Value
	N      int
	Degree int
	// Leader is true at the one node that the instance names, if it names one.
	Leader bool
	// Diameter and Edges describe the whole network, but not the node's place in it.
	Diameter int
	Edges    EdgeList
	// Advice is the node's value from [Algorithm.Advice], if the algorithm has that.
	Advice Value
}

// A State is one local state of a node.
//
// Two states are the same when they are ==, so a State must be a comparable
// value, normally a small struct, that holds everything that can affect the
// node's future. Its methods must be pure functions of that value: the checker
// calls them once and remembers the answer, possibly from several goroutines.
//
// A State may also be a [Describer], a [Locator] or [Merged].
type State interface {
	// Moves returns what the node may do on consuming one pulse from the port,
	// or, for NoPort, without consuming any. All alternatives are explored.
	// None means that the node does not listen there, and the pulse stays.
	Moves(port int) []Move
	// Status returns what the node shows to the outside.
	Status() Status
}

// A Describer is a [State] that names its own variables in traces. Any other
// State is shown field by field.
type Describer interface {
	Variables() []Variable
}

// A Locator is a [State] that knows the source line at which it stands.
type Locator interface {
	Position() Position
}

// Status is the part of a local state that properties speak about.
type Status struct {
	Output Value
	// Terminated nodes make no further move.
	Terminated bool
	// Oriented nodes have named Clockwise as their clockwise port.
	Oriented  bool
	Clockwise int
	// Failure describes a run-time error. It ends the execution.
	Failure string
}

// A Move is a node's reaction: its next state and the pulses that it sends.
type Move struct {
	Next State
	// Sent counts the pulses for each port. Missing entries are zero.
	Sent []int
}

// MoveTo returns the move to next that sends one pulse for each port listed.
func MoveTo(next State, ports ...int) Move {
	move := Move{Next: next}
	for _, port := range ports {
		if port < 0 || port >= 2*MaxEdges {
			return failedMove("sends on port %d, which no node has", port)
		}
		for len(move.Sent) <= port {
			move.Sent = append(move.Sent, 0)
		}
		move.Sent[port]++
	}
	return move
}

// MovesOf returns the moves of a node with the given degree as the model
// defines them. A terminated or failed node has none. A move that consumes,
// sends and changes nothing is left out: see [Stutters]. A panic or a malformed
// move leads to a failed state. Each Sent has one entry for each port.
func MovesOf(state State, degree, port int) (moves []Move) {
	defer func() {
		if cause := recover(); cause != nil {
			moves = []Move{failedMove("panic: %v", cause).normalized(degree)}
		}
	}()
	if status := state.Status(); status.Terminated || status.Failure != "" {
		return nil
	}
	for _, move := range state.Moves(port) {
		move = move.normalized(degree)
		if port != NoPort || !move.staysIn(state) {
			moves = append(moves, move)
		}
	}
	return moves
}

func isPositive(count int) bool { return count > 0 }

// normalized returns the move with one entry of Sent for each port, or a move to
// a failed state if it is malformed.
func (m Move) normalized(degree int) Move {
	next := reflect.ValueOf(m.Next)
	if m.Next == nil || next.Kind() == reflect.Pointer || !next.Comparable() {
		return failedMove("the next state is a %T: use a struct value without slices, maps or functions, "+
			"so that == tells states apart", m.Next).normalized(degree)
	}
	// If Status panics, it is to do so here, where the caller makes this move fail.
	_ = m.Next.Status()
	sent := make([]int, degree)
	for port, count := range m.Sent {
		switch {
		case count == 0:
		case port >= degree:
			return failedMove("sends on port %d, but the node has only %d", port, degree).normalized(degree)
		case count < 0 || count > MaxSend:
			return failedMove("sends %d pulses at once: send 0 to %d", count, MaxSend).normalized(degree)
		default:
			sent[port] = count
		}
	}
	return Move{Next: m.Next, Sent: sent}
}

type failedState string

func (failedState) Moves(int) []Move      { return nil }
func (failedState) Variables() []Variable { return nil }
func (f failedState) Status() Status      { return Status{Failure: string(f)} }

func failedMove(format string, args ...any) Move {
	return Move{Next: failedState(fmt.Sprintf(format, args...))}
}

// VariablesOf returns the variables that traces show for a state.
func VariablesOf(state State) []Variable {
	if describer, ok := state.(Describer); ok {
		return describer.Variables()
	}
	value := reflect.ValueOf(state)
	if value.Kind() != reflect.Struct {
		return []Variable{{Name: "state", Value: Value(fmt.Sprint(state))}}
	}
	variables := make([]Variable, value.NumField())
	for i := range variables {
		variables[i] = Variable{Name: value.Type().Field(i).Name, Value: Value(fmt.Sprint(value.Field(i)))}
	}
	return variables
}
