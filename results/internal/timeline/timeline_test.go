package timeline

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cocheck/cocheck/model"
)

// The twin keeps one queue entry for each pulse: the index of the event that sent it.
func TestBatchesMatchAQueueOfSinglePulses(t *testing.T) {
	instances := []model.Instance{
		{IDs: []int{1}},
		{IDs: []int{1, 2}, Flips: "01"},
		{IDs: []int{1, 2, 3}, Graph: []model.Edge{{0, 1}, {1, 1}, {1, 2}, {2, 1}}},
	}
	for seed := range uint64(90) {
		random := rand.New(rand.NewPCG(seed, 0))
		instance := instances[seed%3]
		net, _ := model.NewNetwork(instance)
		queues := map[model.Endpoint][]int{}
		var moves []Move
		var causes []int
		for i := range net.Size() + 40 {
			at := model.Endpoint{Node: i, Port: model.NoPort}
			cause := -1
			if i >= net.Size() {
				at.Node = random.IntN(net.Size())
				to := model.Endpoint{Node: at.Node, Port: random.IntN(net.Degree(at.Node))}
				if len(queues[to]) > 0 {
					at = to
					cause = queues[to][0]
					queues[to] = queues[to][1:]
				}
			}
			move := Move{Step: model.Step{Node: at.Node, Port: at.Port}}
			for port := range net.Degree(at.Node) {
				count := max(0, random.IntN(7)-3)
				move.Sent = append(move.Sent, count)
				to := net.Peer(at.Node, port)
				queues[to] = append(queues[to], slices.Repeat([]int{i}, count)...)
			}
			moves = append(moves, move)
			causes = append(causes, cause)
		}
		got, err := New(Record{Instance: instance, Opening: moves[:net.Size()], Steps: moves[net.Size():]})
		if err != nil {
			t.Fatal(err)
		}
		for i, event := range got.Events {
			if cause := slices.Index(got.Events, event.Cause); cause != causes[i] {
				t.Fatalf("seed %d: event %d answers %d, want %d", seed, i, cause, causes[i])
			}
		}
		for to, queue := range queues {
			if count := got.Inbox(to.Node, to.Port); count != len(queue) {
				t.Fatalf("seed %d: %d pulses toward %v, want %d", seed, count, to, len(queue))
			}
		}
	}
}

func TestTheLargestSendIsOneBatch(t *testing.T) {
	got, err := New(Record{
		Instance: model.Instance{IDs: []int{1}},
		Opening:  []Move{{Step: model.Step{Port: model.NoPort}, Sent: []int{0, model.MaxSend}}},
		Steps:    []Move{{Sent: []int{0, 0}}},
	})
	if err != nil {
		t.Fatal(err)
	}
	awaited := got.Awaited(0)
	if len(got.Pending(0, 0)) != 1 || !slices.Equal(awaited, []string{"2,147,483,646× cw from 0"}) {
		t.Errorf("got %v", awaited)
	}
}
