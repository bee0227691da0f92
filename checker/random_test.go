package checker

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/cocheck/cocheck/checker/internal/search"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/properties"
	"github.com/cocheck/cocheck/results"
)

// A dice is a random automaton whose moves are a function of its fields.
type dice struct {
	seed          uint64
	style         style
	degree, state int
}

type style struct {
	size                                   int
	layered, cyclic, chooses, polls, fails bool
}

func (d dice) random(purpose int) *rand.Rand {
	return rand.New(rand.NewPCG(d.seed, uint64(d.state*100+purpose+10)*0x9e3779b97f4a7c15))
}

func (d dice) Status() model.Status {
	r := d.random(-2)
	status := model.Status{Output: []model.Value{"", model.Leader, model.NonLeader, model.NonLeader}[r.IntN(4)]}
	status.Terminated = d.state >= d.style.size || d.state > 1 && r.IntN(12) == 0
	if status.Oriented = r.IntN(8) > 0; d.degree > 0 {
		status.Clockwise = r.IntN(d.degree)
	}
	if d.style.fails && d.state > 0 && r.IntN(6) == 0 {
		status.Failure = "bad luck"
	}
	return status
}

func (d dice) Moves(port int) (moves []model.Move) {
	r := d.random(port)
	if port == model.NoPort && (!d.style.polls || r.IntN(3) > 0) || r.IntN(6) == 0 {
		return nil
	}
	for len(moves) == 0 || d.style.chooses && r.IntN(3) == 0 {
		next, sends := d, []int{0, 1, 1, 1, 2}[r.IntN(5)]
		switch {
		case d.style.cyclic && r.IntN(2) == 0:
			// Loops that add no pulses keep most spaces finite.
			next.state, sends = r.IntN(d.state+1), min(sends, port+1, 1)
		case d.style.layered:
			next.state = d.state/2*2 + 2 + r.IntN(2)
		default:
			next.state += 1 + r.IntN(2)
		}
		var ports []int
		for range sends {
			ports = append(ports, r.IntN(d.degree))
		}
		moves = append(moves, model.MoveTo(next, ports...))
	}
	return moves
}

func randomCase(seed uint64) (*model.Algorithm, model.Instance) {
	r := rand.New(rand.NewPCG(seed, 1))
	s := style{size: 2 + r.IntN(9), chooses: r.IntN(2) == 0, polls: r.IntN(3) == 0, fails: r.IntN(10) == 0}
	s.cyclic = r.IntN(2) == 0
	s.layered = !s.cyclic && r.IntN(3) > 0
	bound := r.IntN(20)
	algorithm := &model.Algorithm{
		Source: model.Source{Name: fmt.Sprint("dice-", seed)}, Topology: model.AnyRing,
		Start: func(known model.Knowledge) model.Move {
			first := dice{seed: seed*10 + uint64(known.ID), style: s, degree: known.Degree}
			r := first.random(-3)
			ports := make([]int, r.IntN(4))
			for i := range ports {
				ports[i] = r.IntN(known.Degree)
			}
			return model.MoveTo(first, ports...)
		},
		Claims: append(properties.Standard(), properties.PulseBound("b", func(*model.Network) (int, error) { return bound, nil })),
	}
	instance := model.Instance{IDs: make([]int, 1+r.IntN(4))}
	asGraph := len(instance.IDs) > 1 && r.IntN(4) == 0
	for v := range instance.IDs {
		instance.IDs[v] = 1 + r.IntN(3)
		if !asGraph {
			instance.Flips += fmt.Sprint(r.IntN(2))
		} else if v > 0 {
			instance.Graph = append(instance.Graph, model.Edge{r.IntN(v), v}, model.Edge{r.IntN(v + 1), r.IntN(v + 1)})
		}
	}
	return algorithm, instance
}

// tinyTuning makes a few dozen states use partitions, passes, shards and spills.
func tinyTuning(int64, int) search.Tuning {
	return search.Tuning{
		ChunkWords: 2, BlockWords: 16, ChunksPerWriter: 3, ParallelFrom: 3, SampleFrom: 3, SmallPartition: 2, LargePartition: 8,
		MaxPartitionBits: 2, PassWords: 12, ShardFrom: 10, ShardBits: 2, CheckpointEvery: time.Hour,
	}
}

func mustCheck(t *testing.T, algorithm *model.Algorithm, instance model.Instance, options Options) *results.Check {
	t.Helper()
	result, err := Check(t.Context(), algorithm, instance, options)
	if err != nil {
		t.Fatalf("%s on %v: %v", algorithm.Name, instance, err)
	}
	return result
}

// timeless prints a result without its times.
func timeless[R *results.Check | *results.Sweep](t *testing.T, result R) string {
	t.Helper()
	encoded, err := json.Marshal(result)
	if err != nil {
		t.Fatal(err)
	}
	return secondsField.ReplaceAllString(string(encoded), "")
}

func seeds(full int) uint64 {
	if testing.Short() {
		return uint64(full / 10)
	}
	return uint64(full)
}
