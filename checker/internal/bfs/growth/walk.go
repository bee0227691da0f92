package growth

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// A policy says how a walk picks the next channel. Alternatives are always drawn at random.
type policy int

const (
	// inRounds gives the channels a turn each, in order.
	inRounds policy = iota
	// atRandom draws one of the possible channels.
	atRandom
	// deliveriesFirst goes in rounds, but lets a poll fail only when nothing else
	// can happen or its node has long stood still. That is how a port is starved.
	deliveriesFirst
)

// A walk is one execution, in which each configuration is compared with earlier ones.
type walk struct {
	finder *Finder
	random *rand.Rand
	policy policy
	// turn is the channel at which the round goes on.
	turn int

	now   configuration
	steps []model.Step
	// visits has the moments at which each vector of local states was seen.
	visits map[string][]moment
	// These have the number of a step, counting from 1. For each channel, lastOwed has the last step
	// before which fairness obliged it to move, and lastServed the last step that met that duty.
	// lastBusy is the last step that was not idle.
	lastOwed, lastServed []int
	lastBusy             int
	replaysLeft          int
	history              history
}

// A moment is a configuration of a walk: the steps that led to it, and its pulses.
type moment struct {
	steps  int
	counts []int
}

func (f *Finder) newWalk(stem []model.Step, policy policy, seed uint64) *walk {
	w := &walk{
		finder:      f,
		random:      rand.New(rand.NewPCG(seed, 0)),
		policy:      policy,
		now:         f.initial(),
		visits:      map[string][]moment{},
		lastOwed:    make([]int, len(f.channels)),
		lastServed:  make([]int, len(f.channels)),
		replaysLeft: maxReplays,
	}
	w.history = f.extend(history{}, w.now, 0)
	for _, step := range stem {
		w.take(step)
	}
	w.remember()
	return w
}

// run takes up to length steps, and returns the first fair lasso that they form.
func (w *walk) run(ctx context.Context, length int) *results.Schedule {
	for range length {
		if ctx.Err() != nil || w.finder.isHopeless(w.history) {
			return nil
		}
		moved := w.advance()
		if !moved {
			return nil
		}
		if lasso := w.lasso(); lasso != nil {
			return lasso
		}
	}
	return nil
}

func (w *walk) take(step model.Step) {
	f := w.finder
	w.steps = append(w.steps, step)
	idle := f.apply(w.now, step)
	if !idle {
		w.lastBusy = len(w.steps)
	}
	w.history = f.extend(w.history, w.now, len(w.steps))
	w.lastServed[f.channel(step.Node, step.Port)] = len(w.steps)
	// Any step shows that its node does not stand still.
	w.lastServed[f.channel(step.Node, model.NoPort)] = len(w.steps)
}

// advance takes one step, and reports whether there was one.
func (w *walk) advance() bool {
	f := w.finder
	possible := f.possible(w.now)
	if len(possible) == 0 {
		return false
	}
	for _, c := range possible {
		if f.isOwed(w.now, c) {
			w.lastOwed[c] = len(w.steps) + 1
		}
	}
	channel := f.channels[w.pickChannel(possible)]
	choice := w.random.IntN(int(f.reaction(w.now, channel).Count))
	w.take(model.Step{Node: channel.Node, Port: channel.Port, Choice: choice})
	return true
}

// pickChannel applies the walk's policy to the channels that have a step.
func (w *walk) pickChannel(possible []int) int {
	f := w.finder
	if w.policy == deliveriesFirst {
		urgent := slices.DeleteFunc(slices.Clone(possible), func(c int) bool {
			return f.channels[c].Port == model.NoPort && len(w.steps)-w.lastServed[c] < 2*len(f.channels)
		})
		if len(urgent) > 0 {
			possible = urgent
		}
	}
	pick := w.random.IntN(len(possible))
	if w.policy != atRandom {
		pick, _ = slices.BinarySearch(possible, w.turn)
	}
	c := possible[pick%len(possible)]
	w.turn = c + 1
	return c
}

// remember notes the present, and returns the earlier moments with the same local states.
func (w *walk) remember() []moment {
	key := string(w.now.stateKey())
	earlier := w.visits[key]
	w.visits[key] = append(earlier, moment{len(w.steps), slices.Clone(w.now.counts)})
	return earlier
}

// lasso tries earlier moments as the start of a loop: the recent ones, and ever fewer of the older.
func (w *walk) lasso() *results.Schedule {
	earlier := w.remember()
	for back := 1; back <= len(earlier); back += 1 + max(back-len(w.lastOwed), 0)/8 {
		start := earlier[len(earlier)-back]
		if !w.finder.covers(w.now.counts, start.counts) || !w.seemsFair(start) || w.replaysLeft == 0 {
			continue
		}
		w.replaysLeft--
		if w.finder.confirms(w.steps, start.steps) {
			return &results.Schedule{Steps: w.steps, Loop: &start.steps}
		}
	}
	return nil
}

// seemsFair is a quick test of whether the steps since a moment are worth a replay as a loop.
func (w *walk) seemsFair(start moment) bool {
	for c, owed := range w.lastOwed {
		if owed > start.steps && w.lastServed[c] <= start.steps {
			return false
		}
	}
	return w.lastBusy > start.steps && w.finder.mayViolate(w.history, start.steps)
}
