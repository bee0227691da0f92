package script

import (
	"encoding/binary"
	"errors"
	"fmt"
	"slices"

	"go.starlark.net/starlark"

	"github.com/cocheck/cocheck/algorithms/internal/vm"
	"github.com/cocheck/cocheck/model"
)

const maxChoices = 10_000

// An action is what a primitive does. A node stands at a wait, a poll or a
// choice, or has stopped.
type action uint8

const (
	stopped action = iota
	waits
	polls
	chooses
	sends
	countsSent
	countsReceived
	outputs
	orients
)

// A primitive is an action, perhaps on the port that its name implies.
type primitive struct {
	action action
	port   int
}

var primitives = map[string]primitive{
	"send":     {sends, model.NoPort},
	"send_cw":  {sends, model.PortCW},
	"send_ccw": {sends, model.PortCCW},
	"sent":     {countsSent, model.NoPort},
	"sent_cw":  {countsSent, model.PortCW},
	"sent_ccw": {countsSent, model.PortCCW},

	// A pulse arrives on the port opposite to its direction.
	"wait":         {waits, model.NoPort},
	"wait_cw":      {waits, model.PortCCW},
	"wait_ccw":     {waits, model.PortCW},
	"recv":         {polls, model.NoPort},
	"recv_cw":      {polls, model.PortCCW},
	"recv_ccw":     {polls, model.PortCW},
	"received":     {countsReceived, model.NoPort},
	"received_cw":  {countsReceived, model.PortCCW},
	"received_ccw": {countsReceived, model.PortCW},

	"output": {outputs, model.NoPort},
	"orient": {orients, model.NoPort},
	"choose": {chooses, model.NoPort},
}

// A counterSet has the primitives that node code mentions, and so the totals
// that are part of a local state.
type counterSet map[primitive]bool

func countersIn(reach *vm.Reach) counterSet {
	counted := counterSet{}
	for name, p := range primitives {
		counted[p] = reach.Builtins[name]
	}
	return counted
}

// of lists a node's counters in the order in which its state holds them.
func (c counterSet) of(degree int) []primitive {
	var counters []primitive
	for _, kind := range []action{countsReceived, countsSent} {
		for port := range degree {
			if c[primitive{kind, model.NoPort}] || c[primitive{kind, port}] {
				counters = append(counters, primitive{kind, port})
			}
		}
	}
	return counters
}

// A reaction is a node's run from one pause to the next. It is the [vm.Host].
type reaction struct {
	automaton *automaton
	status    model.Status
	totals    []int
	sent      []int
	at        action
}

func (r *reaction) count(kind action, port, pulses int) {
	if i := slices.Index(r.automaton.counters, primitive{kind, port}); i >= 0 {
		r.totals[i] += pulses
	}
}

func packTotals(totals []int) string {
	var packed []byte
	for _, total := range totals {
		packed = binary.AppendUvarint(packed, uint64(total))
	}
	return string(packed)
}

func unpackTotals(packed string) []int {
	var totals []int
	for rest := []byte(packed); len(rest) > 0; {
		total, size := binary.Uvarint(rest)
		totals = append(totals, int(total))
		rest = rest[size:]
	}
	return totals
}

// Perform implements [vm.Host]. At a wait, a poll or a choice, its result is what the node stands at: the ports that it
// listens on, or the values to choose from.
func (r *reaction) Perform(name string, args starlark.Tuple,
	kwargs []starlark.Tuple) (starlark.Value, bool, error) {
	p := primitives[name]
	c := call{name, p.port, args, kwargs}
	var result starlark.Value = starlark.None
	var err error
	switch p.action {
	case sends:
		err = r.send(c)
	case outputs:
		err = r.callOutput(c)
	case waits:
		result, err = r.listenOn(c)
	case chooses:
		result, err = choices(c)
	default:
		result, err = r.onPort(p.action, c)
	}
	r.at = p.action
	pauses := p.action == waits || p.action == polls || p.action == chooses
	return result, pauses, err
}

// A call is one of a primitive.
type call struct {
	name string
	// port is the one that the name implies, or else [model.NoPort].
	port   int
	args   starlark.Tuple
	kwargs []starlark.Tuple
}

// unpack reads the call's port, and then the other parameters.
func (r *reaction) unpack(c call, others ...any) (int, error) {
	var port starlark.Value = starlark.MakeInt(c.port)
	if c.port == model.NoPort {
		others = append([]any{"port", &port}, others...)
	}
	if err := starlark.UnpackArgs(c.name, c.args, c.kwargs, others...); err != nil {
		return 0, err
	}
	return r.port(c.name, port)
}

func (r *reaction) port(function string, value starlark.Value) (int, error) {
	port, err := starlark.AsInt32(value)
	switch {
	case r.automaton.degree == 0:
		return 0, fmt.Errorf("%s: this node has no ports; test degree first", function)
	case value.Type() != "int":
		return 0, fmt.Errorf("%s: the port is %s, a %s; give a whole number from 0 to %d",
			function, vm.Brief(value), value.Type(), r.automaton.degree-1)
	case err != nil || port < 0 || port >= r.automaton.degree:
		return 0, fmt.Errorf("%s: port %s is out of range; this node's ports are 0 to %d",
			function, vm.Brief(value), r.automaton.degree-1)
	}
	return port, nil
}

// onPort performs a poll, an orient or a total, which take nothing but a port.
func (r *reaction) onPort(kind action, c call) (starlark.Value, error) {
	port, err := r.unpack(c)
	switch {
	case err != nil:
		return nil, err
	case kind == polls:
		return starlark.Tuple{starlark.MakeInt(port)}, nil
	case kind == orients:
		r.status.Oriented = true
		r.status.Clockwise = port
		return starlark.None, nil
	}
	counter := slices.Index(r.automaton.counters, primitive{kind, port})
	return starlark.MakeInt(r.totals[counter]), nil
}

func (r *reaction) send(c call) error {
	given := starlark.MakeInt(1)
	port, err := r.unpack(c, "count?", &given)
	if err != nil {
		return err
	}
	count, err := starlark.AsInt32(given)
	if err != nil || count < 0 || count > model.MaxSend-r.sent[port] {
		return fmt.Errorf("%s: cannot send %s pulses; the limit is 0 to %d on a port in one step",
			c.name, vm.Brief(given), model.MaxSend)
	}
	r.sent[port] += count
	r.count(countsSent, port, count)
	return nil
}

func (r *reaction) callOutput(c call) error {
	var value starlark.Value
	if err := starlark.UnpackArgs(c.name, c.args, c.kwargs, "value", &value); err != nil {
		return err
	}
	return r.output(value)
}

func (r *reaction) output(value starlark.Value) error {
	if value == starlark.None {
		r.status.Output = model.Undecided
		return nil
	}
	output, err := nextOutput(r.status.Output, value)
	if err == nil {
		r.status.Output = output
	}
	return err
}

// listenOn returns the ports of a wait, in order. An empty tuple stands for all ports.
func (r *reaction) listenOn(c call) (starlark.Value, error) {
	if c.port != model.NoPort || len(c.kwargs) > 0 {
		return r.onPort(polls, c)
	}
	ports := make([]int, len(c.args))
	for i, arg := range c.args {
		port, err := r.port(c.name, arg)
		if err != nil {
			return nil, err
		}
		ports[i] = port
	}
	slices.Sort(ports)
	var listening starlark.Tuple
	for _, port := range slices.Compact(ports) {
		listening = append(listening, starlark.MakeInt(port))
	}
	return listening, nil
}

func choices(c call) (starlark.Value, error) {
	var values starlark.Iterable
	if err := starlark.UnpackArgs(c.name, c.args, c.kwargs, "values", &values); err != nil {
		return nil, fmt.Errorf("%w; give one list, as in choose([0, 1])", err)
	}
	var all starlark.Tuple
	for value := range starlark.Elements(values) {
		all = append(all, value)
		if len(all) > maxChoices {
			return nil, fmt.Errorf("choose: there are more values than the limit of %d; choose among fewer", maxChoices)
		}
	}
	if len(all) == 0 {
		return nil, errors.New("choose: there is nothing to choose from; give at least one value")
	}
	if values.Type() == "range" {
		return values, nil // It takes no room in the state.
	}
	return all, nil
}
