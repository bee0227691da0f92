package random

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/cocheck/cocheck/checker/internal/draw"
	"github.com/cocheck/cocheck/checker/internal/table"
	"github.com/cocheck/cocheck/model"
)

// An adversary picks steps. Every kind is a rank for each channel and a few settings, so all cost the same.
type adversary struct {
	*execution
	*pool
	source *rand.PCG
	random *rand.Rand

	order order
	// passesOver says that each rank is passed over now and then, so that a later one is slow and not held back.
	passesOver bool
	// Unless demotionGap is zero, the channel of about one step in so many is ranked behind all others.
	demotionGap int
	nextRank    uint8
	// choose picks one of a move's alternatives.
	choose func(v, alternatives int32) int32
}

// Ranks from firstDemotedRank on are kept for demotions.
const firstDemotedRank = 48

// kinds lists the ways to set up an adversary. Each is drawn equally often.
var kinds = []func(*adversary){
	(*adversary).beUniform,
	(*adversary).goRoundRobin,
	(*adversary).followNewestPulse,
	(*adversary).giveLinksSpeeds,
	(*adversary).giveLinksPriorities,
	(*adversary).giveNodesPriorities,
	(*adversary).rankByID,
	(*adversary).holdBackLinks,
	(*adversary).holdBackNode,
	(*adversary).holdBackDirection,
}

// become makes the adversary one of some kind from the next step on.
func (a *adversary) become(kind func(*adversary)) {
	a.reset(len(a.channels))
	a.order = order(a.random.IntN(int(newestFirst)))
	a.passesOver = false
	a.demotionGap = 0
	a.nextRank = firstDemotedRank
	a.drawChoices()
	kind(a)
	for c, at := range a.channels {
		if at.port == model.NoPort || a.pending[c] > 0 {
			a.add(int32(c))
		}
	}
}

func (a *adversary) beUniform() {
	a.order = anyOrder
	a.choose = a.chooseUniformly
}

// goRoundRobin serves the channels first in, first out. That is fair and leaves nothing to chance, so an execution
// that never ends soon repeats itself.
func (a *adversary) goRoundRobin() { a.order = oldestFirst }

// letPollsSucceed takes a step without a pulse only when there is no other, which is how a port comes to starve.
func (a *adversary) letPollsSucceed() {
	for _, own := range a.nodes {
		a.rankOf[own.spontaneous] = 1
	}
}

func (a *adversary) followNewestPulse() { a.order = newestFirst }

func (a *adversary) giveLinksSpeeds() {
	const mostSpeeds = 8
	speeds := 2 + a.random.IntN(mostSpeeds-1)
	for c := range a.rankOf {
		a.rankOf[c] = uint8(a.random.IntN(speeds))
	}
	a.passesOver = true
}

// giveLinksPriorities follows PCT (Burckhardt, Kothari, Musuvathi and Nagarakatte, 2010): the highest priority
// always goes first, and priorities change at a few random steps.
func (a *adversary) giveLinksPriorities() {
	const longestGap = 1 << 12
	for c := range a.rankOf {
		a.rankOf[c] = uint8(a.random.IntN(firstDemotedRank))
	}
	a.demotionGap = draw.LogUniform(a.random, 2, longestGap)
}

func (a *adversary) giveNodesPriorities() {
	for v := range a.nodes {
		a.rankNode(v, a.random.IntN(firstDemotedRank))
	}
}

// rankByID lets the nodes with the smallest IDs go first, or those with the largest.
func (a *adversary) rankByID() {
	ids := a.net.Instance().IDs
	sorted := slices.Sorted(slices.Values(ids))
	largestFirst := a.random.IntN(2) == 0
	for v, id := range ids {
		place, _ := slices.BinarySearch(sorted, id)
		if largestFirst {
			place = len(ids) - 1 - place
		}
		a.rankNode(v, place*firstDemotedRank/len(ids))
	}
}

func (a *adversary) holdBackLinks() {
	for range draw.LogUniform(a.random, 1, len(a.channels)/2+1) {
		a.rankOf[a.random.IntN(len(a.channels))] = 1
	}
}

func (a *adversary) holdBackNode() { a.rankNode(a.random.IntN(len(a.nodes)), 1) }

// holdBackDirection holds back all pulses that go one way round a ring. On a graph, it holds back those that go
// toward higher node numbers, or those that go toward lower ones.
func (a *adversary) holdBackDirection() {
	held := a.random.IntN(2) == 0
	// Holding back the steps without a pulse too makes polls succeed, and hurrying them makes polls fail.
	spontaneousRank := uint8(a.random.IntN(3))
	for c, at := range a.channels {
		if at.port == model.NoPort {
			a.rankOf[c] = spontaneousRank
			continue
		}
		goesForward := a.channels[at.peer].node < at.node
		if a.net.IsRing() {
			goesForward = int(at.port) != a.net.ClockwisePort(int(at.node))
		}
		if goesForward == held {
			a.rankOf[c] = 1
		}
	}
}

func (a *adversary) rankNode(v, rank int) {
	_, end := a.portsOf(v)
	for c := a.nodes[v].spontaneous; c < end; c++ {
		a.rankOf[c] = uint8(rank)
	}
}

// drawChoices decides how choices come out. They are owed no fairness, and a long streak is as rare under a
// uniform choice as a long delay is.
func (a *adversary) drawChoices() {
	const rarely = 16
	habit := a.random.Int32N(math.MaxInt32 - model.MaxNodes)
	switch a.random.IntN(6) {
	case 0:
		a.choose = func(_, alternatives int32) int32 { return habit % alternatives }
	case 1:
		a.choose = func(v, alternatives int32) int32 { return (habit + v) % alternatives }
	case 2:
		a.choose = func(v, alternatives int32) int32 {
			if a.random.IntN(rarely) == 0 {
				return a.chooseUniformly(v, alternatives)
			}
			return habit % alternatives
		}
	default:
		a.choose = a.chooseUniformly
	}
}

func (a *adversary) chooseUniformly(_, alternatives int32) int32 {
	return a.random.Int32N(alternatives)
}

// next takes a channel on which a step is possible out of the pool, or returns noChannel if there is none. The
// others that it comes across are dropped, until [adversary.offerAfterStep] has a reason to add them again.
func (a *adversary) next() (c int32, moves table.Reaction) {
	for a.occupied != 0 {
		random := a.source.Uint64()
		candidates := a.occupied
		if a.passesOver {
			// Each pair of zero bits passes over one rank, so that the next is served a quarter as often.
			for passed := bits.LeadingZeros64(random) / 2; passed > 0 && bits.OnesCount64(candidates) > 1; passed-- {
				candidates &= candidates - 1
			}
		}
		c = a.remove(bits.TrailingZeros64(candidates), a.order, uint32(random))
		moves = a.movesOn(c)
		if moves.Count == 0 {
			continue
		}
		if a.demotionGap > 0 && a.random.IntN(a.demotionGap) == 0 {
			a.rankOf[c] = a.nextRank
			a.nextRank = min(a.nextRank+1, ranks-1)
		}
		return c, moves
	}
	return noChannel, table.Reaction{}
}

// offerAfterStep adds to the pool the channels on which the latest step may have made another possible.
func (a *adversary) offerAfterStep() {
	mover := &a.nodes[a.latest.node]
	if mover.table.Spontaneous && a.movesOn(mover.spontaneous).Count > 0 {
		a.add(mover.spontaneous)
	}
	first := mover.spontaneous + 1
	for port, pulses := range a.pending[first:][:mover.table.Degree] {
		if pulses > 0 {
			a.add(first + int32(port))
		}
	}
	for _, c := range a.latest.arrivals {
		a.add(c)
	}
}
