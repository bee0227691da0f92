package unoptimised

import (
	"slices"

	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// A FIFO is the scheduler that delivers pulses in the order in which they were
// sent. Of those sent in one step, clockwise ones go first. A pulse that its
// node does not listen for keeps its place and is passed over.
type FIFO struct {
	run *Run
	// queue has one entry for all the pulses that one step sent on one port.
	queue []batch
	// seen counts the run's steps whose pulses are in the queue.
	seen int
}

// A batch is some pulses on their way to one port.
type batch struct {
	to    model.Endpoint
	count int
}

// NewFIFO schedules the rest of a run. The pulses already in flight count as
// sent in the order of their senders.
func NewFIFO(run *Run) *FIFO {
	fifo := &FIFO{run: run, seen: len(run.Trace.Steps)}
	for v, node := range run.Now.Nodes {
		inFlight := results.Step{Node: v}
		for port := range node.Inbox {
			peer := run.Now.Network.Peer(v, port)
			inFlight.Sent = append(inFlight.Sent, run.Now.Nodes[peer.Node].Inbox[peer.Port])
		}
		fifo.enqueue(inFlight)
	}
	return fifo
}

func (f *FIFO) enqueue(step results.Step) {
	net := f.run.Now.Network
	for port := range step.Sent {
		if net.IsRing() {
			// This takes the clockwise port first, whichever number it has.
			port ^= net.ClockwisePort(step.Node)
		}
		if step.Sent[port] > 0 {
			f.queue = append(f.queue, batch{net.Peer(step.Node, port), step.Sent[port]})
		}
	}
}

// Next returns the alternatives for the next step, one of which the caller must
// take, or none if the execution is over. A node's pending failed poll or
// choice comes before any delivery, as it belongs to the previous reaction.
func (f *FIFO) Next() []model.Step {
	for _, step := range f.run.Trace.Steps[f.seen:] {
		f.enqueue(step)
	}
	f.seen = len(f.run.Trace.Steps)
	steps := f.run.Now.Steps()
	spontaneous := slices.IndexFunc(steps, func(step model.Step) bool { return step.Port == model.NoPort })
	if spontaneous >= 0 && !f.pollsForOldest(steps, steps[spontaneous].Node) {
		return stepsAt(steps, model.Endpoint{Node: steps[spontaneous].Node, Port: model.NoPort})
	}
	for i := range f.queue {
		if next := stepsAt(steps, f.queue[i].to); len(next) > 0 {
			f.queue[i].count--
			if f.queue[i].count == 0 {
				f.queue = slices.Delete(f.queue, i, i+1)
			}
			return next
		}
	}
	return nil
}

// stepsAt returns those of some steps that one node takes on one port.
func stepsAt(steps []model.Step, at model.Endpoint) []model.Step {
	isElsewhere := func(step model.Step) bool { return step.Node != at.Node || step.Port != at.Port }
	return slices.DeleteFunc(slices.Clone(steps), isElsewhere)
}

// pollsForOldest reports whether a node is polling for the very pulse that
// is due. Failing that poll would put it off, perhaps for ever.
func (f *FIFO) pollsForOldest(steps []model.Step, node int) bool {
	return len(f.queue) > 0 && f.queue[0].to.Node == node &&
		slices.Contains(steps, model.Step{Node: node, Port: f.queue[0].to.Port})
}
