// Package growth looks for fair loops that return to the same local states with
// at least as many pulses on every link. Such a loop repeats no configuration,
// so no cycle analysis can find it.
//
// An example is a node that answers each pulse with two. It is always back in the same
// local state, and the link holds 1, 2, 3, … pulses.
//
// The package tries only some schedules. What it finds is certain, but finding nothing
// proves nothing. The same call always tries the same schedules.
package growth

import (
	"context"
	"encoding/binary"
	"slices"

	"github.com/cocheck/cocheck/checker/internal/table"
	"github.com/cocheck/cocheck/checker/internal/unoptimised"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// maxReplays limits how many lassos of one walk or tree are replayed on the plain model, which is slow.
const maxReplays = 8

// A Finder searches one network. It has tables of its own, so that the
// level-by-level search never sees the moves that only a Finder has tried.
type Finder struct {
	algorithm *model.Algorithm
	net       *model.Network
	nodes     []table.Node
	// channels has, node by node, one entry for the moves that consume no pulse and then one
	// for each port. Those of node v start at firstChannel[v].
	channels      []model.Endpoint
	firstChannel  []int
	excuseStutter bool
	// goal is nil if any fair lasso will do.
	goal *goal
	// Infinite is set once some loop, fair or not, has added pulses.
	Infinite bool
}

// NewFinder prepares to search one network. With excuseStutter it also accepts a loop in
// which a node stands still although it could move, if that node stutters: see [model.Stutters].
func NewFinder(algorithm *model.Algorithm, net *model.Network, excuseStutter bool) *Finder {
	nodes := table.NewLibrary(algorithm, false).Nodes(net)
	f := &Finder{algorithm: algorithm, net: net, nodes: nodes, excuseStutter: excuseStutter}
	for v := range f.nodes {
		f.firstChannel = append(f.firstChannel, len(f.channels))
		for port := model.NoPort; port < net.Degree(v); port++ {
			f.channels = append(f.channels, model.Endpoint{Node: v, Port: port})
		}
	}
	return f
}

// Find returns the first fair lasso that it meets, or nil. A stem is a path from the initial
// configuration. Find takes walks of up to length steps from the initial configuration and
// from the end of each stem, and then searches as many configurations breadth-first.
func (f *Finder) Find(ctx context.Context, stems [][]model.Step, length int) *results.Schedule {
	const maxCountsKept = 1 << 20
	length = min(length, maxCountsKept/len(f.channels))
	stems = append([][]model.Step{nil}, stems...)
	if lasso := f.walkFromEach(ctx, stems, length, inRounds, atRandom); lasso != nil {
		return lasso
	}
	// If every step met so far is a delivery, putting deliveries first would change nothing.
	if slices.ContainsFunc(f.nodes, func(node table.Node) bool { return node.Spontaneous }) {
		if lasso := f.walkFromEach(ctx, stems, length, deliveriesFirst); lasso != nil {
			return lasso
		}
	}
	return f.searchTree(ctx, length)
}

func (f *Finder) walkFromEach(
	ctx context.Context, stems [][]model.Step, length int, policies ...policy,
) *results.Schedule {
	for i, stem := range stems {
		seed := uint64(length + i)
		for _, policy := range policies {
			if lasso := f.newWalk(stem, policy, seed).run(ctx, length); lasso != nil {
				return lasso
			}
		}
	}
	return nil
}

// A configuration has the number of each node's local state, and the pulses on their way to each channel.
type configuration struct {
	states []int32
	counts []int
}

func (c configuration) clone() configuration {
	return configuration{slices.Clone(c.states), slices.Clone(c.counts)}
}

// stateKey identifies the local states, without the pulses.
func (c configuration) stateKey() (key []byte) {
	for _, state := range c.states {
		key = binary.AppendUvarint(key, uint64(state))
	}
	return key
}

func (f *Finder) initial() configuration {
	c := configuration{make([]int32, len(f.nodes)), make([]int, len(f.channels))}
	for v, node := range f.nodes {
		for port, count := range node.Opening {
			f.send(c, v, port, count)
		}
	}
	return c
}

// channel returns the index of a port, or of [model.NoPort], among all channels.
func (f *Finder) channel(node, port int) int { return f.firstChannel[node] + 1 + port }

func (f *Finder) send(c configuration, node, port, count int) {
	peer := f.net.Peer(node, port)
	c.counts[f.channel(peer.Node, peer.Port)] += count
}

// reaction returns the moves that a channel can make, and learns them if they are new.
func (f *Finder) reaction(c configuration, at model.Endpoint) table.Reaction {
	if at.Port != model.NoPort && c.counts[f.channel(at.Node, at.Port)] == 0 {
		return table.Reaction{}
	}
	return f.nodes[at.Node].Learn(table.Trigger{State: c.states[at.Node], Port: int32(at.Port)})
}

// possible lists the channels that have a step. After a run-time error none has.
func (f *Finder) possible(c configuration) (channels []int) {
	for v, node := range f.nodes {
		if node.Status(c.states[v]).Failure != "" {
			return nil
		}
	}
	for i, channel := range f.channels {
		if f.reaction(c, channel).Count > 0 {
			channels = append(channels, i)
		}
	}
	return channels
}

// isOwed reports whether fairness obliges a possible channel to move.
func (f *Finder) isOwed(c configuration, channel int) bool {
	at := f.channels[channel]
	return at.Port != model.NoPort || !f.excuseStutter || !f.nodes[at.Node].Stutters(c.states[at.Node])
}

// move returns the index of a step's move in its node's table.
func (f *Finder) move(c configuration, step model.Step) int32 {
	return f.reaction(c, model.Endpoint{Node: step.Node, Port: step.Port}).First + int32(step.Choice)
}

// apply takes a possible step, and reports whether it was idle.
func (f *Finder) apply(c configuration, step model.Step) (idle bool) {
	node := f.nodes[step.Node]
	move := f.move(c, step)
	if step.Port != model.NoPort {
		c.counts[f.channel(step.Node, step.Port)]--
	}
	for port, count := range node.Sent(move) {
		f.send(c, step.Node, port, int(count))
	}
	c.states[step.Node] = node.Moves[move].Next
	return node.Idle(move)
}

// covers takes the counts at both ends of a path that returns to the same local states, and reports
// whether none has fallen. The path can then be repeated for ever. If some have grown, it sets Infinite.
func (f *Finder) covers(end, start []int) bool {
	for c, count := range start {
		if end[c] < count {
			return false
		}
	}
	f.Infinite = f.Infinite || !slices.Equal(end, start)
	return true
}

// isFair has the plain model judge the lasso whose loop begins at an index.
func (f *Finder) isFair(steps []model.Step, loop int) bool {
	now := model.Initial(f.algorithm, f.net)
	var loopStart *model.Configuration
	for i, step := range steps {
		if i == loop {
			loopStart = now.Clone()
		}
		if _, err := now.Apply(step); err != nil {
			return false
		}
	}
	return unoptimised.CheckLoop(loopStart, now, steps[loop:]) == nil
}
