package reduced

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/cocheck/cocheck/internal/testscript"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/properties"
)

func pick[T any](r *rand.Rand, choices ...T) T { return choices[r.IntN(len(choices))] }

// randomInstance returns a ring with flips, or a connected graph with loops and double edges.
func randomInstance(r *rand.Rand) model.Instance {
	instance := model.Instance{IDs: make([]int, pick(r, 1, 2, 2, 3, 3, 3, 4, 4))}
	isRing := len(instance.IDs) == 1 || r.IntN(2) == 0
	for v := range instance.IDs {
		instance.IDs[v] = v + 1
		if isRing {
			instance.Flips += pick(r, "0", "0", "1")
			continue
		}
		if v > 0 {
			instance.Graph = append(instance.Graph, model.Edge{r.IntN(v), v})
		}
		if r.IntN(2) == 0 {
			instance.Graph = append(instance.Graph, model.Edge{r.IntN(v + 1), v})
		}
	}
	return instance
}

// A tally is a random automaton that almost commutes. It counts its steps in a few counters, and sends when a sum
// of those passes a threshold, which does not depend on their order. But some of its reactions have a flaw.
type tally struct {
	seed   uint64
	degree int
	counts [3]int
	// isTainted remembers a flaw, and hasFailed is one.
	isTainted, hasFailed bool
}

// mix returns a number below n that depends only on the node and on some others.
func (a tally) mix(n int, others ...int) int {
	hash := a.seed
	for _, other := range others {
		hash = (hash + uint64(other) + 1) * hashFactor
		hash ^= hash >> 29
	}
	return int(hash * hashFactor >> 33 % uint64(n))
}

// The purposes for which a tally draws numbers.
const (
	forStyle = iota
	forCounter
	forRule
	forFlaw
	forOutput
	forOpening
)

// The styles of a tally.
const (
	saturates = iota
	terminates
	topples
	movesAlone
	styles
)

func (a tally) style() int { return a.mix(styles, forStyle) }
func (a tally) sum() int   { return a.counts[0] + a.counts[1] + a.counts[2] }

func (a tally) Status() model.Status {
	outputs := []model.Value{model.Leader, model.NonLeader, model.NonLeader, model.Undecided}
	status := model.Status{Output: outputs[a.mix(len(outputs), forOutput, a.sum()/(2+a.mix(4, forOutput)))]}
	status.Terminated = a.style() == terminates && a.sum() > a.mix(4, forStyle, 1)
	if a.isTainted && a.mix(2, forOutput, -1) == 0 {
		status.Output = model.Leader
	}
	if a.hasFailed {
		status.Failure = "a flaw"
	}
	return status
}

// flaw returns the kind of a reaction's flaw. Most have none, which is any number from 20 on.
func (a tally) flaw(port int) int {
	rarity := 20 * (1 + a.mix(6, forFlaw))
	if a.isTainted {
		return a.mix(40, forFlaw, port, a.sum())
	}
	return a.mix(rarity, forFlaw, port, a.counts[0], a.counts[1], a.counts[2])
}

func (a tally) Moves(port int) []model.Move {
	counter := a.mix(2, forCounter, port)
	if port == model.NoPort {
		counter = 2
		if a.style() != movesAlone || a.counts[2] > a.mix(2, forCounter) {
			return nil
		}
	}
	usual := a.count(counter)
	flawed := model.Move{Next: usual.Next, Sent: slices.Clone(usual.Sent)}
	next := usual.Next.(tally)
	out := a.mix(a.degree, forFlaw, port, a.sum())
	switch a.flaw(port) {
	case 0, 1, 2:
		return nil
	case 3, 4:
		flawed.Sent = make([]int, a.degree)
	case 5, 6:
		if next != a {
			flawed.Sent[out]++
		}
	case 7, 8, 9:
		next.isTainted = true
		flawed.Next = next
	case 10:
		next.hasFailed = a.mix(4, forFlaw, -2) == 0
		flawed.Next = next
	case 11, 12:
		next.isTainted = true
		return []model.Move{usual, {Next: next, Sent: usual.Sent}}
	case 13:
		return []model.Move{usual, {Next: next}}
	case 14:
		return []model.Move{{Next: next}, usual}
	case 16, 17, 18, 19:
		slices.Reverse(flawed.Sent)
	case 15:
		return []model.Move{{Next: a}, usual}
	}
	// Some tallies have a choice on one port that commutes as such, but leads to more flaws.
	if port == a.mix(6, forFlaw, -5) {
		next.isTainted = true
		return []model.Move{flawed, {Next: next, Sent: usual.Sent}}
	}
	return []model.Move{flawed}
}

// count returns the move without a flaw that adds to a counter.
func (a tally) count(counter int) model.Move {
	const largest = 3
	next := a
	sent := make([]int, a.degree)
	if a.style() == topples {
		next.counts[0] = (a.counts[0] + 1) % (1 + a.mix(3, forRule))
		if next.counts[0] == 0 {
			sent[a.mix(a.degree, forRule, -1)]++
		}
		return model.Move{Next: next, Sent: sent}
	}
	next.counts[counter] = min(a.counts[counter]+1, largest)
	for rule := range 1 + a.mix(3, forRule) {
		if next.meets(rule) && !a.meets(rule) {
			sent[a.mix(a.degree, forRule, rule, -1)] += 1 + a.mix(4, forRule, rule, -2)/3
		}
	}
	return model.Move{Next: next, Sent: sent}
}

func (a tally) meets(rule int) bool {
	weighted := 0
	for counter, count := range a.counts {
		weighted += count * min(1, a.mix(4, forRule, rule, counter))
	}
	return weighted > a.mix(3, forRule, rule)
}

// A pollingTally may go on polling other ports for ever, although a pulse is pending on one that it listens on.
type pollingTally struct{ tally }

func (p pollingTally) Unmerged() model.State { return p.tally }

func (p pollingTally) Moves(port int) []model.Move {
	moves := p.tally.Moves(port)
	for i := range moves {
		moves[i].Next = pollingTally{moves[i].Next.(tally)}
	}
	return moves
}

func (p pollingTally) CanIdle(inbox []int) bool {
	for port, count := range inbox {
		if count > 0 && p.mix(3, forFlaw, port, p.sum(), -3) > 0 {
			return false
		}
	}
	return p.mix(2, forFlaw, p.sum(), -4) == 0 && !p.Status().Terminated
}

func randomTallies(seed uint64) (*model.Algorithm, model.Instance) {
	r := rand.New(rand.NewPCG(seed, 1))
	polls := r.IntN(5) == 0
	start := func(known model.Knowledge) model.Move {
		first := tally{seed: (seed*8 + uint64(known.ID)) * hashFactor, degree: known.Degree}
		opening := model.Move{Next: first, Sent: make([]int, known.Degree)}
		for i := range first.mix(4, forOpening) {
			opening.Sent[first.mix(known.Degree, forOpening, i)]++
		}
		if polls {
			opening.Next = pollingTally{first}
		}
		return opening
	}
	algorithm := &model.Algorithm{Source: model.Source{Name: fmt.Sprint("tallies-", seed)}, Start: start}
	algorithm.Claims = randomClaims(r)
	return algorithm, randomInstance(r)
}

// randomClaims returns most of the standard properties, a bound, and now and then one that reads statuses.
func randomClaims(r *rand.Rand) []model.Property {
	list := slices.DeleteFunc(properties.Standard(), func(model.Property) bool { return r.IntN(5) == 0 })
	bound := 2 + r.IntN(12)
	list = append(list, properties.PulseBound("b", func(*model.Network) (int, error) { return bound, nil }))
	if r.IntN(8) == 0 {
		list = append(list, model.Property{Name: "totals", ReadsTotals: true, Finally: sendsNoMoreThanItGets})
	}
	for i := range pick(r, 0, 0, 0, 1, 4) {
		p := model.Property{Name: fmt.Sprint("own-", i), ReadsStatusOnly: true}
		field := pick(r, &p.Always, &p.Always, &p.Always, &p.Sometimes, &p.Sometimes, &p.Repeatedly, &p.Stably)
		*field = randomPredicate(r, field == &p.Sometimes)
		list = append(list, p)
	}
	return list
}

func sendsNoMoreThanItGets(c *model.Configuration) (*model.Violation, error) {
	if c.Nodes[0].Sent[0] > c.Nodes[0].Received[0] {
		return &model.Violation{Message: "it sent more"}, nil
	}
	return nil, nil
}

// randomPredicate singles out a few combinations of statuses, and may fail on a few others.
func randomPredicate(r *rand.Rand, acceptsOnlyThose bool) model.Predicate {
	salt := tally{seed: r.Uint64()}
	rarity := 2 + r.IntN(10)
	mayFail := r.IntN(12) == 0
	return func(c *model.Configuration) (*model.Violation, error) {
		var looks []int
		for _, node := range c.Nodes {
			looks = append(looks, len(node.Output))
			if node.Terminated {
				looks = append(looks, -2)
			}
		}
		hash := salt.mix(rarity, looks...)
		if mayFail && hash == 1 {
			return nil, errors.New("bad luck")
		}
		if isSingledOut := hash == 0; isSingledOut != acceptsOnlyThose {
			return &model.Violation{Message: "the hash is wrong"}, nil
		}
		return nil, nil
	}
}

// receipts are ways for a script to take a pulse that is meant to come on the port P. Most of them work in any order.
var receipts = []string{
	"wait()", "wait()", "wait()", "wait()", "wait()", "wait(P)", "wait(P)",
	"while not recv(P): pass",
	"while not any([recv(p) for p in [P]]) and not recv(0): pass",
	"if not recv(P): wait()",
	"seen += wait()",
	"if wait() != P: output(1)",
	"if wait() != P: send(0)",
	"port = wait(); send(port, int(port == P and received(P) == 3))",
	"wait(); seen += choose([0, 1])",
	"recv(P)",
	"while not (choose([0, 1]) and recv(P)): pass",
	"if wait() != P and seen == 1: fail('out of order')",
}

// randomConversation makes up an execution, and has each node of a script play its part. So it is often true that
// all nodes terminate and no pulse is left, but the nodes do not always keep to the order.
func randomConversation(t *testing.T, seed uint64) (*model.Algorithm, model.Instance) {
	r := rand.New(rand.NewPCG(seed, 2))
	instance := randomInstance(r)
	net := networkOf(t, instance)
	parts := make([][]string, net.Size())
	kinds := pick(r, 5, 7, 10, len(receipts), len(receipts))
	var inFlight []model.Endpoint
	send := func(v int) {
		port := r.IntN(net.Degree(v))
		parts[v] = append(parts[v], fmt.Sprintf("send(%d)", port))
		inFlight = append(inFlight, net.Peer(v, port))
	}
	for range 1 + r.IntN(3) {
		send(r.IntN(net.Size()))
	}
	var last int
	for sendsLeft := 1 + r.IntN(8); len(inFlight) > 0; {
		i := r.IntN(len(inFlight))
		last = inFlight[i].Node
		receipt := strings.ReplaceAll(receipts[r.IntN(kinds)], "P", fmt.Sprint(inFlight[i].Port))
		parts[last] = append(parts[last], receipt)
		inFlight = slices.Delete(inFlight, i, i+1)
		for range min(sendsLeft, pick(r, 0, 1, 1, 1, 2)) {
			send(last)
			sendsLeft--
		}
	}
	text := "network = 'graph'\ndef node(id):\n    seen = 0\n"
	for v, part := range parts {
		result := pick(r, "NONLEADER", "NONLEADER", "NONLEADER", "NONLEADER", "seen")
		if v == last {
			result = "LEADER"
		}
		lines := slices.Concat(part, []string{"return " + result})
		text += fmt.Sprintf("    if id == %d:\n        %s\n", v+1, strings.Join(lines, "\n        "))
	}
	algorithm := testscript.Load(t, text)
	algorithm.Claims = randomClaims(r)
	return algorithm, instance
}

func networkOf(t *testing.T, instance model.Instance) *model.Network {
	t.Helper()
	net, err := model.NewNetwork(instance)
	if err != nil {
		t.Fatal(err)
	}
	return net
}

// randomTuning shrinks some of the sizes, so that look-aheads give up, chains are cut and tables are emptied.
func randomTuning(r *rand.Rand) *Tuning {
	return &Tuning{
		ClosureStates: pick(r, 0, 0, 4, 128),
		LocalLimit:    pick(r, 2, 6, 1024, 1024),
		FirstLimit:    pick(r, 1, 3, 16),
		LastLimit:     pick(r, 3, 24, 200, 200),
		WideWalk:      pick(r, 0, 128),
		PoolFrom:      pick(r, 1, 2, 9, 9),
		ChainSteps:    pick(r, 1, 2, 256),
		ParallelFrom:  0,
		TableBytes:    pick[int64](r, 1, 64<<20, 64<<20),
	}
}
