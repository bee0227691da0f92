// Package timeline works out what a recorded execution implies: which send each
// consumed pulse came from, what each step changed, and what is left on the links.
package timeline

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/cocheck/cocheck/model"
)

// A Record is an execution as a trace has it.
type Record struct {
	Algorithm      model.Source
	Instance       model.Instance
	Opening, Steps []Move
	Loop           *int
	Grows, Final   bool
	Property       string
	Violation      *model.Violation
	// Fork is set in each of two executions that violate a property together.
	Fork *Fork
}

// A Fork says where two executions part.
type Fork struct {
	// Shared counts the steps with which both begin.
	Shared int
	// Second tells the two apart.
	Second bool
}

// Ordinal is "first" or "second".
func (f *Fork) Ordinal() string {
	if f.Second {
		return "second"
	}
	return "first"
}

// A Move is an opening action or a step, with the local state that it leads to.
type Move struct {
	model.Step
	model.Status
	Sent      []int
	Variables []model.Variable
	// Position has line 0 if the algorithm is no script.
	Position model.Position
}

// An Event is a move in its place in the execution.
type Event struct {
	Move
	// Time is the number of the step, from 1. Opening actions have time 0.
	Time int
	// Previous is the same node's event before this one, and Cause the event
	// that sent the pulse consumed. Either may be nil.
	Previous, Cause *Event
	// InFlight counts the pulses on all links afterwards.
	InFlight int
}

// A Batch is pulses that one event sent on one port.
type Batch struct {
	Cause       *Event
	Port, Count int
}

// A Timeline is a consistent record with what follows from it.
type Timeline struct {
	Record
	Net *model.Network
	// Events has each node's opening action, and then the steps.
	Events []*Event
	// Last has each node's last event.
	Last []*Event
	// Sent counts all pulses sent.
	Sent int

	// links has the pulses on their way to each port, oldest first. Pulses are
	// alike, so matching them first in, first out is a choice of presentation.
	links    map[model.Endpoint][]Batch
	inFlight int
}

// New follows a record, or says why it cannot be that of an execution.
func New(record Record) (*Timeline, error) {
	net, err := model.NewNetwork(record.Instance)
	if err != nil {
		return nil, fmt.Errorf("instance: %w", err)
	}
	t := &Timeline{Record: record, Net: net, Last: make([]*Event, net.Size()), links: map[model.Endpoint][]Batch{}}
	if err := t.validateOutline(); err != nil {
		return nil, err
	}
	for node, move := range record.Opening {
		if move.Node != node || move.Port != model.NoPort {
			return nil, fmt.Errorf("opening[%d] must have node %d and port null", node, node)
		}
		if err := t.add(move, 0); err != nil {
			return nil, fmt.Errorf("opening[%d]: %w", node, err)
		}
	}
	for i, move := range record.Steps {
		if err := t.add(move, i+1); err != nil {
			return nil, fmt.Errorf("step %d: %w", i+1, err)
		}
	}
	return t, nil
}

func (t *Timeline) validateOutline() error {
	switch {
	case len(t.Opening) != t.Net.Size():
		return fmt.Errorf("there are %d opening actions for %d nodes", len(t.Opening), t.Net.Size())
	case t.Loop != nil && (*t.Loop < 0 || *t.Loop >= len(t.Steps)):
		return fmt.Errorf("the loop starts at index %d, but there are %d steps", *t.Loop, len(t.Steps))
	case t.Loop == nil && t.Grows:
		return errors.New("pulses are said to grow, but there is no loop")
	case t.Property == "" && t.Violation != nil:
		return errors.New("there is a violation, but the field property is missing")
	}
	for _, node := range t.Blamed() {
		if node < 0 || node >= t.Net.Size() {
			return fmt.Errorf("the violation names node %d, but the nodes are 0 to %d", node, t.Net.Size()-1)
		}
	}
	return nil
}

func (t *Timeline) validate(move Move) error {
	if move.Node < 0 || move.Node >= t.Net.Size() {
		return fmt.Errorf("there is no node %d: the nodes are 0 to %d", move.Node, t.Net.Size()-1)
	}
	degree := t.Net.Degree(move.Node)
	switch {
	case move.Port < model.NoPort || move.Port >= degree:
		return fmt.Errorf("node %d has no port %d: its ports are 0 to %d", move.Node, move.Port, degree-1)
	case move.Choice < 0:
		return fmt.Errorf("the choice %d is negative", move.Choice)
	case len(move.Sent) != degree:
		return fmt.Errorf("sent must have a count for each of the node's %d ports, and has %d", degree, len(move.Sent))
	case slices.ContainsFunc(move.Sent, func(count int) bool { return count < 0 || count > model.MaxSend }):
		return fmt.Errorf("sent has a count outside 0 to %d", model.MaxSend)
	case move.Port != model.NoPort && len(t.links[model.Endpoint{Node: move.Node, Port: move.Port}]) == 0:
		return fmt.Errorf("node %d consumes a pulse on port %d that no earlier step sent", move.Node, move.Port)
	}
	return nil
}

func (t *Timeline) add(move Move, time int) error {
	if err := t.validate(move); err != nil {
		return err
	}
	event := &Event{Move: move, Time: time, Previous: t.Last[move.Node]}
	if move.Failure != "" && move.Position.Line == 0 {
		event.Position = placeIn(t.Algorithm, move.Failure)
	}
	if move.Port != model.NoPort {
		event.Cause = t.consume(model.Endpoint{Node: move.Node, Port: move.Port})
	}
	for port, count := range move.Sent {
		if count > 0 {
			to := t.Net.Peer(move.Node, port)
			t.links[to] = append(t.links[to], Batch{Cause: event, Port: port, Count: count})
			t.Sent += count
			t.inFlight += count
		}
	}
	event.InFlight = t.inFlight
	t.Events = append(t.Events, event)
	t.Last[move.Node] = event
	return nil
}

func (t *Timeline) consume(at model.Endpoint) (cause *Event) {
	oldest := &t.links[at][0]
	oldest.Count--
	if oldest.Count == 0 {
		t.links[at] = t.links[at][1:]
	}
	t.inFlight--
	return oldest.Cause
}

// Pending returns the pulses that are on their way to a port in the end, oldest first.
func (t *Timeline) Pending(node, port int) []Batch {
	return t.links[model.Endpoint{Node: node, Port: port}]
}

// Inbox counts the pulses of [Timeline.Pending].
func (t *Timeline) Inbox(node, port int) int {
	count := 0
	for _, batch := range t.Pending(node, port) {
		count += batch.Count
	}
	return count
}

// Blamed returns the nodes at which the violation shows.
func (t *Timeline) Blamed() []int { return cmp.Or(t.Violation, &model.Violation{}).Nodes }

// InFlight counts the pulses on all links in the end.
func (t *Timeline) InFlight() int { return t.inFlight }
