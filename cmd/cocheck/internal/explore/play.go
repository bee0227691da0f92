package explore

import (
	"slices"

	"github.com/cocheck/cocheck/cmd/cocheck/internal/lookahead"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// playOn returns a path with up to count more steps. Pick chooses each one: given the number
// of candidates, it returns an index. The candidates are all possible steps, or under
// fifo the ways to consume the oldest pulse.
func playOn(
	problem *lookahead.Problem, path results.Schedule, count int, fifo bool, pick func(int) int,
) (results.Schedule, error) {
	start, err := problem.At(lookahead.Prefix(path, 0))
	if err != nil {
		return path, err
	}
	now := start.Now
	steps := slices.Clone(path.Steps)
	order := &sendOrder{net: problem.Net, waiting: map[model.Endpoint][]batch{}}
	for v, node := range now.Nodes {
		order.add(v, node.Sent)
	}
	for i := range len(path.Steps) + count {
		if i == len(steps) {
			possible := now.Steps()
			if len(possible) == 0 {
				break
			}
			if fifo {
				possible = order.oldest(possible)
			}
			steps = append(steps, possible[pick(len(possible))])
		}
		move, err := now.Apply(steps[i])
		if err != nil {
			return path, err
		}
		order.consume(steps[i])
		order.add(steps[i].Node, move.Sent)
	}
	return results.Schedule{Steps: steps, Unmerged: path.Unmerged}, nil
}

// A sendOrder numbers pulses in the order in which they were sent, clockwise
// ones first. A step that consumes nothing is due from its node's last step on.
type sendOrder struct {
	net     *model.Network
	waiting map[model.Endpoint][]batch
	count   int
}

// A batch is the pulses that one step sent on one port.
type batch struct{ number, pulses int }

func (o *sendOrder) add(node int, sent []int) {
	for port := range sent {
		if o.net.IsRing() {
			// A ring node has the ports 0 and 1, and this puts the clockwise one first.
			port ^= o.net.ClockwisePort(node)
		}
		if sent[port] > 0 {
			to := o.net.Peer(node, port)
			o.count++
			o.waiting[to] = append(o.waiting[to], batch{o.count, sent[port]})
		}
	}
	o.count++
	o.waiting[model.Endpoint{Node: node, Port: model.NoPort}] = []batch{{o.count, 1}}
}

func (o *sendOrder) consume(step model.Step) {
	at := model.Endpoint{Node: step.Node, Port: step.Port}
	oldest := &o.waiting[at][0]
	oldest.pulses--
	if oldest.pulses == 0 {
		o.waiting[at] = o.waiting[at][1:]
	}
}

// oldest returns those of some possible steps that have been due for longest.
func (o *sendOrder) oldest(possible []model.Step) []model.Step {
	number := func(step model.Step) int {
		return o.waiting[model.Endpoint{Node: step.Node, Port: step.Port}][0].number
	}
	first := number(slices.MinFunc(possible, func(a, b model.Step) int { return number(a) - number(b) }))
	return slices.DeleteFunc(possible, func(step model.Step) bool { return number(step) != first })
}
