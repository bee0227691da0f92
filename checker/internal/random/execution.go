package random

import (
	"github.com/cocheck/cocheck/checker/internal/table"
	"github.com/cocheck/cocheck/model"
)

// An execution is a configuration that changes in place, with its local states as numbers in tables.
//
// A channel is one way in which a node can be made to move: by a pulse on one of its ports, or without a pulse.
// Channels are numbered by node and then by port, with [model.NoPort] first, which is the order of
// [model.Configuration.Steps].
type execution struct {
	cache    *cache
	net      *model.Network
	nodes    []node
	channels []channel
	// pending counts the pulses that wait on each channel, and taken the steps that were taken on it.
	pending, taken []int
	// sent counts all pulses so far.
	sent int
	// latest is the effect of the latest step.
	latest effect
	// view is the configuration as predicates read it. It is brought up to date only when one is about to.
	view model.Configuration
	// busyNode is the node that could not idle when [execution.endsIdly] last looked.
	busyNode int
}

// An effect is what a step has changed.
type effect struct {
	node          int32
	changedStatus bool
	// arrivals has the channels to which it has sent pulses.
	arrivals []int32
}

type node struct {
	table         *table.Table
	state, status int32
	// spontaneous is the channel for moves without a pulse. Those of the ports follow it.
	spontaneous int32
}

type channel struct {
	node, port int32
	// peer is the channel on which the pulses arrive that are sent on this port.
	peer int32
}

// noChannel stands where there is no channel to name.
const noChannel = -1

func newExecution(cache *cache, net *model.Network, tables []table.Node) *execution {
	e := &execution{cache: cache, net: net, nodes: make([]node, net.Size())}
	count := 0
	for v, own := range tables {
		e.nodes[v] = node{table: own.Table, status: own.States[0].Status, spontaneous: int32(count)}
		count += 1 + own.Degree
	}
	e.channels = make([]channel, 0, count)
	e.latest.arrivals = make([]int32, 0, count)
	e.pending = make([]int, count)
	e.taken = make([]int, count)
	for v, own := range tables {
		e.channels = append(e.channels, channel{node: int32(v), port: model.NoPort, peer: noChannel})
		for port, pulses := range own.Opening {
			end := net.Peer(v, port)
			peer := e.channelAt(end.Node, end.Port)
			e.channels = append(e.channels, channel{node: int32(v), port: int32(port), peer: peer})
			e.pending[peer] += pulses
			e.sent += pulses
		}
	}
	e.prepareView()
	cache.work += workPerRun + workPerNode*int64(net.Size())
	return e
}

func (e *execution) channelAt(v, port int) int32 { return e.nodes[v].spontaneous + 1 + int32(port) }

// portsOf returns the range of the channels of a node's ports.
func (e *execution) portsOf(v int) (first, end int32) {
	first = e.nodes[v].spontaneous + 1
	return first, first + int32(e.nodes[v].table.Degree)
}

func (e *execution) inboxOf(v int) []int {
	first, end := e.portsOf(v)
	return e.pending[first:end:end]
}

func (e *execution) stateOf(v int) model.State {
	return e.nodes[v].table.States[e.nodes[v].state].Value
}

func (e *execution) statusOf(v int) *model.Status {
	return &e.nodes[v].table.Statuses[e.nodes[v].status]
}

// movesOn returns the moves that are possible on a channel now.
func (e *execution) movesOn(c int32) table.Reaction {
	at := &e.channels[c]
	if at.port != model.NoPort && e.pending[c] == 0 {
		return table.Reaction{}
	}
	mover := &e.nodes[at.node]
	trigger := table.Trigger{State: mover.state, Port: at.port}
	reaction := mover.table.Reaction(trigger)
	if reaction.Count == table.Unknown {
		return e.cache.learn(mover.table, trigger)
	}
	return reaction
}

// take makes one of the moves from [execution.movesOn], and returns the pulses that it sends on each port.
func (e *execution) take(c, move int32) (sent []int32) {
	at := e.channels[c]
	mover := &e.nodes[at.node]
	if at.port != model.NoPort {
		e.pending[c]--
	}
	e.taken[c]++
	own := mover.table
	mover.state = own.Moves[move].Next
	status := own.States[mover.state].Status
	e.latest.node = at.node
	e.latest.changedStatus = status != mover.status
	mover.status = status
	sent = own.Sent(move)
	arrivals := e.latest.arrivals[:0]
	for port, pulses := range sent {
		if pulses > 0 {
			peer := e.channels[int(mover.spontaneous)+1+port].peer
			e.pending[peer] += int(pulses)
			e.sent += int(pulses)
			arrivals = append(arrivals, peer)
		}
	}
	// There is room for any number of them, so only the length has changed.
	e.latest.arrivals = e.latest.arrivals[:len(arrivals)]
	e.cache.work++
	return sent
}

// makeRoom drops the tables if they have grown too large. Each node goes on in a new one that begins with its state.
func (e *execution) makeRoom() {
	if !e.cache.isFull() {
		return
	}
	e.cache.clear()
	for v := range e.nodes {
		own := &e.nodes[v]
		own.table = table.New(model.Move{Next: e.stateOf(v), Sent: make([]int, own.table.Degree)}, false)
		own.state = 0
		own.status = own.table.States[0].Status
	}
}

func (e *execution) prepareView() {
	e.view = model.Configuration{Network: e.net, Nodes: make([]model.Node, len(e.nodes))}
	sent := make([]int, len(e.channels))
	for v := range e.nodes {
		known := e.net.Knowledge(v)
		first, end := e.portsOf(v)
		shown := &e.view.Nodes[v]
		shown.ID = known.ID
		shown.Input = known.Input
		shown.Inbox = e.inboxOf(v)
		shown.Sent = sent[first:end:end]
		shown.Received = e.taken[first:end:end]
	}
}

// showNode brings one node of the view up to date.
func (e *execution) showNode(v int) {
	shown := &e.view.Nodes[v]
	shown.State = e.stateOf(v)
	shown.Status = *e.statusOf(v)
	for port := range shown.Sent {
		peer := e.channels[e.channelAt(v, port)].peer
		shown.Sent[port] = e.taken[peer] + e.pending[peer]
	}
}

// configuration returns the whole view. It is valid until the next step.
func (e *execution) configuration() *model.Configuration {
	for v := range e.nodes {
		e.showNode(v)
	}
	return &e.view
}
