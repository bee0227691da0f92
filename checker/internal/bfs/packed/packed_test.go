package packed

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cocheck/cocheck/checker/internal/table"
	"github.com/cocheck/cocheck/internal/testlength"
	"github.com/cocheck/cocheck/internal/testscript"
	"github.com/cocheck/cocheck/model"
)

func randomShape(random *rand.Rand, nodes, extra int) Shape {
	shape := Shape{Spontaneous: nodes%2 == 0}
	for v := range nodes {
		widths := make([]int, 2+v%3)
		for i := range widths {
			widths[i] = 1 + (v*7+i*5)%12 + random.IntN(extra+1)
		}
		shape.Bits = append(shape.Bits, widths)
	}
	return shape
}

func TestFieldsAndGuardsNeverOverlap(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for round := range 200 {
		shape := randomShape(random, 1+round%9, 18)
		layout := NewLayout(shape)
		used := make([]uint64, layout.Width)
		for v, fields := range layout.fields {
			for i, field := range fields {
				room := field.bits() + min(i, 1)
				mask := uint64(1<<room-1) << field.Shift
				if field.bits() < shape.Bits[v][i] || int(field.Shift)+room > 64 || used[field.Word]&mask != 0 {
					t.Fatalf("%v: field %d of node %d is %+v", shape, i, v, field)
				}
				used[field.Word] |= mask
			}
		}
	}
}

func TestConversionKeepsValuesAndGuards(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for round := range 200 {
		shape := randomShape(random, 1+round%9, 0)
		from, to := NewLayout(shape), NewLayout(randomShape(random, len(shape.Bits), 18))
		record, converted := make([]uint64, from.Width), make([]uint64, to.Width)
		for v, fields := range from.fields {
			for i, field := range fields {
				field.add(record, random.Int64N(1<<shape.Bits[v][i]))
				if i > 0 {
					field.guard().add(record, random.Int64N(2))
				}
			}
		}
		NewConversion(from, to).Apply(converted, record)
		for v, fields := range from.fields {
			for i, field := range fields {
				target := to.fields[v][i]
				sameValue := field.Get(record) == target.Get(converted)
				sameGuard := i == 0 || field.guard().Get(record) == target.guard().Get(converted)
				if !sameValue || !sameGuard {
					t.Fatalf("%v: field %d of node %d has changed", shape, i, v)
				}
			}
		}
	}
}

// Stores hold records by partition, so these values may never change.
func TestLayoutAndHashAreThoseOfReleasedStores(t *testing.T) {
	const want = "[[{0 0 536870911} {0 31 262143} {0 50 4095}] " +
		"[{1 0 67108863} {1 28 2097151} {1 50 8191}]] b90f8abb2f54e712"
	layout := NewLayout(Shape{Bits: [][]int{{20, 9, 3}, {17, 12, 5}}, Spontaneous: true})
	if got := fmt.Sprintf("%v %x", layout.fields, layout.Hash([]uint64{12345, 67890})); got != want {
		t.Errorf("got %s", got)
	}
}

// learnAndWiden does for one record what the search does for a postponed one.
func learnAndWiden(t *testing.T, m *Machine, record []uint64, now *model.Configuration) []uint64 {
	t.Helper()
	for v, node := range now.Nodes {
		for port := model.NoPort; port < len(node.Inbox); port++ {
			if port == model.NoPort || node.Inbox[port] > 0 {
				m.Nodes[v].Learn(table.Trigger{State: int32(m.State(v).Get(record)), Port: int32(port)})
			}
		}
	}
	for used := record; ; {
		old := m.Layout
		if err := m.Update(used); err != nil {
			t.Fatal(err)
		}
		converted := make([]uint64, m.Width)
		NewConversion(old, m.Layout).Apply(converted, record)
		record = converted
		used = slices.Clone(converted)
		carries := false
		for _, move := range m.Possible(nil, record) {
			for i, delta := range m.Delta(move) {
				used[i] |= (record[i] + delta) & m.Words[i].Guards
				carries = carries || used[i] != record[i]
			}
		}
		if !carries {
			return record
		}
	}
}

func TestRecordsFollowThePlainModelWhileFieldsWiden(t *testing.T) {
	const text = `
def node(id):
    send(1)
    for i in range(40):
        send(wait(), 1 + choose([0, id, 1 << (i // 2)]))
        output(i)
`
	for seed := range uint64(testlength.Cases(3, 10)) {
		algorithm, net := testscript.OnRing(t, text, []int{1, 2, 3, 4, 5}[:1+seed%5]...)
		m := New(net, table.NewLibrary(algorithm, false).Nodes(net), nil)
		now := model.Initial(algorithm, net)
		random := rand.New(rand.NewPCG(seed, 0))
		if err := m.Update(nil); err != nil {
			t.Fatal(err)
		}
		first := m.Layout
		record := m.Initial()
		unpacked := m.NewConfiguration()
		for {
			record = learnAndWiden(t, m, record, now)
			possible, steps := m.Possible(nil, record), now.Steps()
			m.Unpack(unpacked, record)
			sameStep := func(move uint32, step model.Step) bool { return m.Step(move) == step }
			sameConfiguration := unpacked.Covers(now) && now.Covers(unpacked)
			sameSteps := slices.EqualFunc(possible, steps, sameStep)
			if !sameConfiguration || !sameSteps || m.Final(record, possible) != now.Final() {
				t.Fatalf("seed %d: the record is %+v, want %+v", seed, unpacked.Nodes, now.Nodes)
			}
			if len(steps) == 0 {
				break
			}
			pick := random.IntN(len(steps))
			move, err := now.Apply(steps[pick])
			m.Apply(record, record, possible[pick])
			if err != nil || m.Sends(possible[pick]) != move.Sent[0]+move.Sent[1] {
				t.Fatalf("seed %d: %v sends %v, %v", seed, steps[pick], move.Sent, err)
			}
		}
		if m.Layout == first {
			t.Errorf("seed %d: no field was widened", seed)
		}
	}
}

func TestARecordWithAnUntabulatedReactionIsNotTakenForFinal(t *testing.T) {
	algorithm, net := testscript.OnRing(t, "def node():\n    send(1)\n    wait()\n", 1)
	m := New(net, table.NewLibrary(algorithm, false).Nodes(net), nil)
	if err := m.Update(nil); err != nil {
		t.Fatal(err)
	}
	defer func() {
		if recover() == nil {
			t.Error("Possible has answered")
		}
	}()
	m.Possible(nil, m.Initial())
}
