package diagram

import (
	"errors"
	"maps"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cocheck/cocheck/checker/internal/budget"
)

const testVariables, testValues = 4, 4

type vector [testVariables]int

// A naiveSet is the twin of a Set: each vector with its weight.
type naiveSet map[vector]int

func (n naiveSet) put(v vector, weight int) (changed bool) {
	if known, found := n[v]; found && known <= weight {
		return false
	}
	n[v] = weight
	return true
}

func (n naiveSet) where(keep func(vector, int) bool) naiveSet {
	kept := maps.Clone(n)
	maps.DeleteFunc(kept, func(v vector, weight int) bool { return !keep(v, weight) })
	return kept
}

func (n naiveSet) has(v vector, _ int) bool {
	_, found := n[v]
	return found
}

func spelledOut(s *Set) naiveSet {
	n := naiveSet{}
	for v := range s.All() {
		n[vector(v)], _ = s.Weight(v)
	}
	return n
}

// A trial is one random case, in a forest that collects its garbage all the time.
type trial struct {
	*testing.T
	random *rand.Rand
	forest *Forest
	seed   uint64
}

func trials(t *testing.T, count uint64, run func(trial)) {
	t.Parallel()
	for seed := range count {
		forest := NewForest(testVariables, 1<<30)
		if seed%8 == 0 {
			forest.CollectFrom = 0
		}
		random := rand.New(rand.NewPCG(seed, 0))
		if err := forest.Run(func() { run(trial{t, random, forest, seed}) }); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
}

func (t trial) expect(operation string, got *Set, want naiveSet) {
	t.Helper()
	if !maps.Equal(spelledOut(got), want) {
		t.Fatalf("seed %d: %s gives %v, want %v", t.seed, operation, spelledOut(got), want)
	}
}

// set returns a random set, with weights below heaviest.
func (t trial) set(size, heaviest int) (*Set, naiveSet) {
	set, twin := t.forest.Empty(), naiveSet{}
	for range t.random.IntN(size + 1) {
		var v vector
		for i := range v {
			v[i] = t.random.IntN(testValues)
		}
		single := t.forest.Singleton(v[:])
		single.root.weight = int32(t.random.IntN(heaviest))
		twin.put(v, int(single.root.weight))
		set = set.Union(single)
	}
	return set, twin
}

func TestAlgebra(t *testing.T) {
	trials(t, 100, func(t trial) {
		a, naiveA := t.set(80, 5)
		b, naiveB := t.set(120, 5)
		both, halved := maps.Clone(naiveA), naiveSet{}
		for v, weight := range naiveB {
			both.put(v, weight)
			halved.put(vector{v[0] / 2, v[1] / 2, v[2] / 2, v[3] / 2}, 0)
		}
		t.expect("union", a.Union(b), both)
		t.expect("intersection", a.Intersect(b), naiveA.where(naiveB.has))
		t.expect("difference", a.Subtract(b), naiveA.where(func(v vector, _ int) bool { return !naiveB.has(v, 0) }))
		mapped := b.Map(func(_, value int) int { return value / 2 })
		t.expect("map", mapped, halved)
		t.expect("filter", mapped.Filter(func(v []int) bool { return v[0] == v[3] }),
			halved.where(func(v vector, _ int) bool { return v[0] == v[3] }))
		if !a.Intersect(b).Union(a.Subtract(b)).Equal(a) {
			t.Fatalf("seed %d: a set differs from the union of its parts", t.seed)
		}
		if size := int64(len(naiveA)); a.Exceeds(size) || size > 0 && !a.Exceeds(size-1) {
			t.Fatalf("seed %d: a set does not have %d vectors", t.seed, size)
		}
	})
}

func TestSumsAndExtremes(t *testing.T) {
	trials(t, 100, func(t trial) {
		set, twin := t.set(60, 9)
		if set.IsEmpty() {
			return
		}
		costs := Costs{t.random.Perm(testValues), nil, t.random.Perm(testValues), t.random.Perm(testValues)}
		terms := []Term{{{0, costs[0]}, {3, costs[3]}}, {{2, costs[2]}}, {{0, costs[3]}, {2, costs[0]}, {3, costs[2]}}}
		var totals []int
		wantSum := 0
		for v, weight := range twin {
			totals = append(totals, weight+costs.Of(v[:]))
			wantSum += costs[0][v[0]]*costs[3][v[3]] + costs[2][v[2]] + costs[3][v[0]]*costs[0][v[2]]*costs[2][v[3]]
		}
		lightest, least := set.Lightest(costs)
		_, most := set.Heaviest(costs)
		count, sum := set.Sum(terms)
		got := []int{least, twin[vector(lightest)] + costs.Of(lightest), most, int(count.Int64()), int(sum.Int64())}
		want := []int{slices.Min(totals), slices.Min(totals), slices.Max(totals), len(twin), wantSum}
		if !slices.Equal(got, want) {
			t.Fatalf("seed %d: got %v, want %v", t.seed, got, want)
		}
		threshold := totals[0]
		isBelow := func(v vector, weight int) bool { return weight+costs.Of(v[:]) < threshold }
		isAbove := func(v vector, weight int) bool { return weight+costs.Of(v[:]) > threshold }
		t.expect("below", set.Below(costs, threshold), twin.where(isBelow))
		t.expect("above", set.Above(costs, threshold), twin.where(isAbove))
	})
}

func TestCountsBeyondAWord(t *testing.T) {
	t.Parallel()
	const variables, values = 100, 7
	everything := Build(NewForest(variables, 1<<30), true, func(_ int, _ bool, choose func(int, bool)) {
		for value := range values {
			choose(value, true)
		}
	})
	count, sum := everything.Sum([]Term{{{Variable: 99, Of: slices.Repeat([]int{1 << 20}, values)}}})
	want := new(big.Int).Exp(big.NewInt(values), big.NewInt(variables), nil)
	if count.Cmp(want) != 0 || sum.Cmp(want.Lsh(want, 20)) != 0 {
		t.Errorf("got %v and %v", count, sum)
	}
}

func TestSelect(t *testing.T) {
	trials(t, 100, func(t trial) {
		set, twin := t.set(150, 3)
		if set.IsEmpty() {
			return
		}
		// The program adds up the parities of variables that it reads in any order, some twice.
		program := set.NewProgram()
		reads := []int{t.random.IntN(4), t.random.IntN(4), t.random.IntN(4), t.random.IntN(4)}
		var build func(read, sum int) Test
		build = func(read, sum int) Test {
			if read == len(reads) {
				return program.Leaf(sum)
			}
			partition := Divide(program, reads[read], func(value int) int { return (value >> (read % 2)) % 2 })
			var children []Test
			for _, value := range partition.Examples {
				children = append(children, build(read+1, sum+(value>>(read%2))%2))
			}
			return program.Branch(partition, children)
		}
		selected := set.Select(program, build(0, 0), func(label int) bool { return label == 2 })
		t.expect("select", selected, twin.where(func(v vector, _ int) bool {
			return v[reads[0]]%2+v[reads[1]]/2+v[reads[2]]%2+v[reads[3]]/2 == 2
		}))
	})
}

// An event takes one from a variable and changes the value of another by a table.
type event struct {
	takes, changes int
	table          [testValues][]Branch
}

func (t trial) relation() (*Relation, []event) {
	relation := t.forest.NewRelation()
	events := make([]event, 1+t.random.IntN(6))
	for i := range events {
		e := &events[i]
		variables := t.random.Perm(testVariables + 1)
		e.takes = variables[0]
		e.changes = variables[1] % testVariables
		if e.takes == e.changes {
			e.takes = testVariables
		}
		below := Done
		if e.takes > e.changes && e.takes < testVariables {
			below = relation.Shift(e.takes, 1, -1, Done)
		}
		for value := range e.table {
			for range t.random.IntN(3) {
				branch := Branch{To: t.random.IntN(testValues), Weight: t.random.IntN(4), Next: below}
				e.table[value] = append(e.table[value], branch)
			}
		}
		branches := func(value int) []Branch { return e.table[value] }
		rule := relation.Lookup(Lookup{Variable: e.changes, Needs: e.takes % testVariables, Branches: branches})
		if e.takes < e.changes {
			rule = relation.Shift(e.takes, 1, -1, rule)
		}
		relation.Add(rule)
	}
	return relation, events
}

func (n naiveSet) image(events []event, within naiveSet) naiveSet {
	image := naiveSet{}
	for v, weight := range n {
		for _, e := range events {
			for _, branch := range e.table[v[e.changes]] {
				next := v
				next[e.changes] = branch.To
				if e.takes < testVariables {
					next[e.takes]--
				}
				if slices.Min(next[:]) >= 0 && (within == nil || within.has(next, 0)) {
					image.put(next, weight+branch.Weight)
				}
			}
		}
	}
	return image
}

func TestSaturationAndImage(t *testing.T) {
	trials(t, 400, func(t trial) {
		start, reached := t.set(6, 4)
		var within *Set
		var naiveWithin naiveSet
		if t.seed%3 == 0 {
			within, naiveWithin = t.set(500, 1)
			start = start.Intersect(within)
			reached = reached.where(naiveWithin.has)
		}
		relation, events := t.relation()
		t.expect("image", start.Image(relation, within), reached.image(events, naiveWithin))
		for changed := true; changed; {
			changed = false
			for v, weight := range reached.image(events, naiveWithin) {
				changed = reached.put(v, weight) || changed
			}
		}
		t.expect("saturation", start.Saturate(relation, within), reached)
	})
}

func TestLimitsEndARunAndLeaveTheForestUsable(t *testing.T) {
	t.Parallel()
	forest := NewForest(2, 1<<20)
	stop := errors.New("stop")
	start := forest.Singleton([]int{0, 0})
	endless := forest.NewRelation()
	endless.Add(endless.Shift(0, 0, 1, endless.Shift(1, 0, 1, Done)))
	if err := forest.Run(func() { start.Saturate(endless, nil) }); !errors.Is(err, budget.ErrExhausted) {
		t.Errorf("under a limit: got %v", err)
	}
	forest.Limit = 1 << 30
	forest.Pace = func() error { return stop }
	if err := forest.Run(func() { start.Saturate(endless, nil) }); !errors.Is(err, stop) {
		t.Errorf("under a pace: got %v", err)
	}
	forest.Pace = nil
	if !slices.Equal(start.Image(endless, nil).First(), []int{1, 1}) {
		t.Error("the forest no longer works")
	}
}
