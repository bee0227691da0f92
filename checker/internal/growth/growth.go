// Package growth looks for fair loops that return to the same local states with
// at least as many pulses on every link. Such a loop repeats no configuration,
// so no cycle analysis can find it.
//
// It tries schedules instead of all of them: what it finds is certain, and
// finding nothing proves nothing. The same call always tries the same ones.
package growth

import (
	"context"
	"encoding/binary"
	"math/rand/v2"
	"slices"

	"github.com/cocheck/cocheck/checker/internal/plain"
	"github.com/cocheck/cocheck/checker/internal/table"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// A Finder remembers moves from one call to the next. Its tables are its own,
// so that it leaves no mark on the search.
type Finder struct {
	algorithm *model.Algorithm
	net       *model.Network
	nodes     []table.Node
	// channels has NoPort and then the ports of each node, which start at its entry in first.
	channels []model.Endpoint
	first    []int
	// Infinite is set once some loop, fair or not, has added pulses.
	Infinite bool
}

// NewFinder prepares to search one network.
func NewFinder(algorithm *model.Algorithm, net *model.Network) *Finder {
	f := &Finder{algorithm: algorithm, net: net, nodes: table.NewLibrary(algorithm, false).Nodes(net)}
	for v := range f.nodes {
		f.first = append(f.first, len(f.channels))
		for port := model.NoPort; port < net.Degree(v); port++ {
			f.channels = append(f.channels, model.Endpoint{Node: v, Port: port})
		}
	}
	return f
}

// Find walks up to length steps on from the start and from each stem, once in
// rounds and once at random, and returns the first fair lasso that it meets.
func (f *Finder) Find(ctx context.Context, stems [][]model.Step, length int) *results.Schedule {
	const mostCountsKept = 1 << 20
	length = min(length, mostCountsKept/len(f.channels))
	for i, stem := range append([][]model.Step{nil}, stems...) {
		for _, inRounds := range []bool{true, false} {
			if ctx.Err() != nil {
				return nil
			}
			w := f.newWalk(stem, inRounds, uint64(length+i))
			for len(w.steps) < len(stem)+length && w.advance() {
				if lasso := w.lasso(); lasso != nil {
					return lasso
				}
			}
		}
	}
	return nil
}

type walk struct {
	*Finder
	random   *rand.Rand
	inRounds bool
	turn     int

	states []int32
	counts []int
	steps  []model.Step
	// visits has the moments at which each vector of local states was seen.
	visits map[string][]moment
	// offered and served have the number of steps when each channel last was.
	offered, served []int
	// replays limits the exact checks, which are slow.
	replays int
}

type moment struct {
	steps  int
	counts []int
}

func (f *Finder) newWalk(stem []model.Step, inRounds bool, seed uint64) *walk {
	w := &walk{
		Finder: f, random: rand.New(rand.NewPCG(seed, 0)), inRounds: inRounds, visits: map[string][]moment{},
		states: make([]int32, len(f.nodes)), counts: make([]int, len(f.channels)),
		offered: make([]int, len(f.channels)), served: make([]int, len(f.channels)), replays: 8,
	}
	for v, node := range f.nodes {
		for port, count := range node.Opening {
			w.send(v, port, count)
		}
	}
	for _, step := range stem {
		w.take(step)
	}
	w.remember()
	return w
}

func (w *walk) channel(node, port int) int { return w.first[node] + 1 + port }

func (w *walk) send(node, port, count int) {
	peer := w.net.Peer(node, port)
	w.counts[w.channel(peer.Node, peer.Port)] += count
}

func (w *walk) reaction(node, port int) table.Reaction {
	if port != model.NoPort && w.counts[w.channel(node, port)] == 0 {
		return table.Reaction{}
	}
	return w.nodes[node].Learn(table.Trigger{State: w.states[node], Port: int32(port)})
}

func (w *walk) take(step model.Step) {
	node, move := w.nodes[step.Node], w.reaction(step.Node, step.Port).First+int32(step.Choice)
	if step.Port != model.NoPort {
		w.counts[w.channel(step.Node, step.Port)]--
	}
	for port, count := range node.Sent(move) {
		w.send(step.Node, port, int(count))
	}
	w.states[step.Node], w.steps = node.Moves[move].Next, append(w.steps, step)
	w.served[w.channel(step.Node, step.Port)], w.served[w.channel(step.Node, model.NoPort)] = len(w.steps), len(w.steps)
}

// advance takes one step, and reports whether there was one.
func (w *walk) advance() bool {
	var possible []int
	for c, channel := range w.channels {
		if w.nodes[channel.Node].Status(w.states[channel.Node]).Failure != "" {
			return false
		}
		if w.reaction(channel.Node, channel.Port).Count > 0 {
			possible, w.offered[c] = append(possible, c), len(w.steps)+1
		}
	}
	if len(possible) == 0 {
		return false
	}
	pick := w.random.IntN(len(possible))
	if w.inRounds {
		pick, _ = slices.BinarySearch(possible, w.turn)
	}
	c := possible[pick%len(possible)]
	w.turn = c + 1
	channel := w.channels[c]
	choice := w.random.IntN(int(w.reaction(channel.Node, channel.Port).Count))
	w.take(model.Step{Node: channel.Node, Port: channel.Port, Choice: choice})
	return true
}

// remember notes the present, and returns the earlier moments with the same local states.
func (w *walk) remember() []moment {
	var key []byte
	for _, state := range w.states {
		key = binary.AppendUvarint(key, uint64(state))
	}
	earlier := w.visits[string(key)]
	w.visits[string(key)] = append(earlier, moment{len(w.steps), slices.Clone(w.counts)})
	return earlier
}

// lasso tries earlier moments as the start of a loop: the recent ones, and ever fewer of the older.
func (w *walk) lasso() *results.Schedule {
	earlier := w.remember()
	for back := 1; back <= len(earlier); back += 1 + max(back-len(w.channels), 0)/8 {
		start := earlier[len(earlier)-back]
		if !w.covers(start) {
			continue
		}
		w.Infinite = w.Infinite || !slices.Equal(w.counts, start.counts)
		if w.seemsFair(start) && w.replays > 0 && w.isFair(start) {
			return &results.Schedule{Steps: w.steps, Loop: &start.steps}
		}
	}
	return nil
}

func (w *walk) covers(start moment) bool {
	for c, count := range start.counts {
		if w.counts[c] < count {
			return false
		}
	}
	return true
}

func (w *walk) seemsFair(start moment) bool {
	for c := range w.channels {
		if w.offered[c] > start.steps && w.served[c] <= start.steps {
			return false
		}
	}
	return true
}

func (w *walk) isFair(start moment) bool {
	w.replays--
	now := model.Initial(w.algorithm, w.net)
	var loopStart *model.Configuration
	for i, step := range w.steps {
		if i == start.steps {
			loopStart = now.Clone()
		}
		if _, err := now.Apply(step); err != nil {
			return false
		}
	}
	return plain.CheckLoop(loopStart, now, w.steps[start.steps:]) == nil
}
