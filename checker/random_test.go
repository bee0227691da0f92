package checker

import (
	"encoding/json"
	"fmt"
	"hash/crc32"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/cocheck/cocheck/checker/internal/bfs/search"
	"github.com/cocheck/cocheck/checker/internal/claims"
	"github.com/cocheck/cocheck/internal/testlength"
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
	// calm nodes show few statuses, so that many steps are idle. Wide ones leave
	// huge piles on a port that none listens on, so that a record takes several words.
	calm, wide bool
}

func (d dice) random(purpose int) *rand.Rand {
	return rand.New(rand.NewPCG(d.seed, uint64(d.state*100+purpose+10)*0x9e3779b97f4a7c15))
}

func (d dice) Status() model.Status {
	r := d.random(-2)
	if d.style.calm {
		output := []model.Value{model.Leader, model.NonLeader}[d.state/4%2]
		return model.Status{Output: output, Terminated: d.state >= d.style.size}
	}
	status := model.Status{Output: pick(r, "", model.Leader, model.NonLeader, model.NonLeader)}
	status.Terminated = d.state >= d.style.size || d.state > 1 && r.IntN(12) == 0
	status.Oriented = r.IntN(8) > 0
	if d.degree > 0 {
		status.Clockwise = r.IntN(d.degree)
	}
	if d.style.fails && d.state > 0 && r.IntN(6) == 0 {
		status.Failure = "bad luck"
	}
	return status
}

func (d dice) Moves(port int) (moves []model.Move) {
	r := d.random(port)
	if d.style.wide && port == 1 {
		return nil
	}
	if port == model.NoPort && (!d.style.polls || r.IntN(3) > 0 && !d.style.calm) || r.IntN(6) == 0 {
		return nil
	}
	for len(moves) == 0 || d.style.chooses && r.IntN(3) == 0 {
		moves = append(moves, d.randomMove(r, port))
	}
	return moves
}

func (d dice) randomMove(r *rand.Rand, port int) model.Move {
	next := d
	sends := pick(r, 0, 1, 1, 1, 2)
	switch {
	case d.style.cyclic && r.IntN(2) == 0:
		next.state = r.IntN(d.state + 1)
		// Loops that add no pulses keep most spaces finite.
		sends = min(sends, port+1, 1)
	case d.style.layered:
		next.state = d.state/2*2 + 2 + r.IntN(2)
	default:
		next.state += 1 + r.IntN(2)
	}
	if d.style.calm && port == model.NoPort && r.IntN(2) == 0 {
		next.state = d.state ^ r.IntN(2)
		sends = 0
	}
	var ports []int
	for range sends {
		ports = append(ports, r.IntN(d.degree))
	}
	return model.MoveTo(next, ports...)
}

func pick[T any](r *rand.Rand, choices ...T) T { return choices[r.IntN(len(choices))] }

// isWide reports whether the random case of a seed has the wide style.
func isWide(seed uint64) bool { return seed%7 == 0 }

func randomCase(seed uint64) (*model.Algorithm, model.Instance) {
	r := rand.New(rand.NewPCG(seed, 1))
	s := style{size: 2 + r.IntN(9), chooses: r.IntN(2) == 0, polls: r.IntN(3) == 0, fails: r.IntN(10) == 0}
	s.cyclic = r.IntN(2) == 0
	s.layered = !s.cyclic && r.IntN(3) > 0
	s.calm = s.polls && seed%2 == 0
	s.wide = isWide(seed)
	bound := r.IntN(20)
	pulseBound := properties.PulseBound("b", func(*model.Network) (int, error) { return bound, nil })
	algorithm := &model.Algorithm{
		Source:   model.Source{Name: fmt.Sprint("dice-", seed)},
		Topology: model.AnyRing,
		Start: func(known model.Knowledge) model.Move {
			return dice{seed: seed*10 + uint64(known.ID), style: s, degree: known.Degree}.opening()
		},
		Claims: append(properties.Standard(), pulseBound),
	}
	instance := randomInstance(r, s)
	mayReadTotals := seed%5 == 0
	for i := range r.IntN(6) {
		// The bound stays last.
		algorithm.Claims = slices.Insert(algorithm.Claims, 0, randomProperty(r, i, mayReadTotals))
	}
	for i := range r.IntN(4) {
		algorithm.Claims = slices.Insert(algorithm.Claims, 0, randomTemporal(r, i, mayReadTotals))
	}
	firstLeads := func(c *model.Configuration) bool { return c.Nodes[0].Output == model.Leader }
	algorithm.Chances = []model.Chance{{Name: "first", Occurs: firstLeads}}
	return algorithm, instance
}

func (d dice) opening() model.Move {
	r := d.random(-3)
	ports := make([]int, r.IntN(4))
	for i := range ports {
		ports[i] = r.IntN(d.degree)
	}
	opening := model.MoveTo(d, ports...)
	if d.style.wide {
		opening.Sent = []int{1 << 30, 1 + len(ports)}
	}
	return opening
}

func randomInstance(r *rand.Rand, s style) model.Instance {
	instance := model.Instance{IDs: make([]int, 1+r.IntN(4))}
	asGraph := len(instance.IDs) > 1 && r.IntN(4) == 0 && !s.wide
	for v := range instance.IDs {
		instance.IDs[v] = 1 + r.IntN(3)
		if !asGraph {
			flip := r.IntN(2)
			if s.wide {
				flip = 0
			}
			instance.Flips += fmt.Sprint(flip)
		} else if v > 0 {
			instance.Graph = append(instance.Graph, model.Edge{r.IntN(v), v}, model.Edge{r.IntN(v + 1), r.IntN(v + 1)})
		}
	}
	return instance
}

// randomProperty singles out the configurations whose hash has some remainder. Most read statuses alone, so
// that the search remembers their answers. Of the others, half read the local state, which idle steps change.
func randomProperty(r *rand.Rand, number int, mayReadTotals bool) model.Property {
	p := model.Property{Name: fmt.Sprint("own-", number), ReadsStatusOnly: r.IntN(4) > 0}
	p.ReadsTotals = !p.ReadsStatusOnly && mayReadTotals
	field := pick(r, &p.Sometimes, &p.Finally, &p.Always, &p.Always)
	acceptsOnlyRare := field == &p.Sometimes
	salt := r.Uint32()
	modulus := uint32(2 + r.IntN(12))
	readsState := !p.ReadsStatusOnly && salt%2 == 0
	*field = func(c *model.Configuration) (*model.Violation, error) {
		text := fmt.Append(nil, salt)
		for _, node := range c.Nodes {
			text = fmt.Append(text, node.Status)
			if !p.ReadsStatusOnly {
				text = fmt.Append(text, node.Inbox)
			}
			if state, isDice := node.State.(dice); isDice && readsState {
				text = fmt.Append(text, state.state)
			}
			if p.ReadsTotals {
				text = fmt.Append(text, node.Sent, node.Received)
			}
		}
		isRare := crc32.ChecksumIEEE(text)%modulus == 0
		if isRare != acceptsOnlyRare {
			return &model.Violation{Message: "the hash is wrong"}, nil
		}
		return nil, nil
	}
	return p
}

// randomTemporal moves a random predicate to one of the tenses.
func randomTemporal(r *rand.Rand, number int, mayReadTotals bool) model.Property {
	p := randomProperty(r, 10+number, mayReadTotals)
	predicate := claims.Predicates(p)[0]
	p = claims.AboutLoops(p)
	*pick(r, &p.Eventually, &p.Repeatedly, &p.Stably) = predicate
	return p
}

// grammar has the alternatives for each placeholder of a random script, such as $P.
var grammar = map[byte][]string{
	// A constant port.
	'I': {"0", "1"},
	// A port.
	'P': {"0", "1", "0", "1", "a", "id % 2"},
	// A reaction.
	'R': {
		"send($P)", "send($P)", "send(1)", "a = 1 - a", "output(a)", "return id", "break", "pass",
		"send($P); a = 1 - a", "output(2); send(1)",
	},
	// The body of a loop.
	'B': {
		"if recv(0): $R\nelif recv(1): $R", "if recv($P): $R\nif recv($P): $R",
		"while recv(0): send(1)\nif recv(1): $R", "if wait() == 0: $R\nelse: $R", "wait($P)\n$R",
		"if recv($P): $R\nelif wait() == 1: $R", "a = choose([0, 1])\nif recv(a): $R",
		"if choose([0, 1]): break\n$B", "if choose([0, 1]): continue\n$B", "if choose([0, 1]): $R",
		"a = 1 - a\nif recv(a): $R",
	},
	// The body of a loop that changes a variable while it idles.
	'L': {
		"recv($I)\na = 1 - a", "recv($I)\na = (a + 1) % 3", "if recv($I): send(1)\na = (a + id) % 3",
		"a = choose([0, 1])", "a = (a + choose([1, 2])) % 3", "if a == 0: a = choose([0, 1])\nelse: $M",
		"if recv($I): break\nif id == 1: a = 1 - a", "a = (a + 1) % 4\nif choose([0, 1]) and a == 2: break",
	},
	// A statement that moves on from a == 1.
	'M': {"a = 2 + int(recv(0))", "a = choose([0, 2])", "a = wait()"},
	// A test of the node v.
	'Q': {
		"v.terminated", "not v.terminated", "v.output == None", "v.output != 1", "v.output != 2",
		"sum(v.inbox) < 2", "v.output != 0",
	},
	// A test of the node v that may fail.
	'E': {"1 // (v.inbox[$I] + v.id - 2) >= 0", "1 // (sum(v.inbox) + v.id % 2) >= 0", "1 // (v.id - 3) < 1"},
	// A test of the variables of the first and the last node.
	'V': {
		"net.nodes[0].local.a == $I", "net.nodes[-1].local.a == 2", "net.nodes[0].local.a != net.nodes[-1].local.a",
		"net.nodes[0].local.a + net.nodes[-1].local.a == 2", "net.nodes[0].local.a + net.nodes[-1].local.a == 1",
	},
}

func expand(r *rand.Rand, template string) string {
	before, after, found := strings.Cut(template, "$")
	if !found {
		return template
	}
	return before + expand(r, pick(r, grammar[after[0]]...)) + expand(r, after[1:])
}

func randomScript(t *testing.T, seed uint64) (*model.Algorithm, model.Instance) {
	r := rand.New(rand.NewPCG(seed, 2))
	text := "claims = ['quiescence', 'termination', 'unique-outcome', 'no-delivery-after-termination', 'no-error']\n"
	text += expand(r, "def node(id):\n    a = 0\n    send($P)\n    send($P)\n")
	for range 1 + r.IntN(2) {
		text += "    while True:\n        " + strings.ReplaceAll(expand(r, "$B"), "\n", "\n        ") + "\n"
	}
	for i := range r.IntN(5) {
		test := expand(r, "$Q")
		if seed%8 == 0 {
			test = "v.received[0] < 2 or " + test
		}
		kind := pick(r, "always", "always", "finally", "sometimes")
		text += fmt.Sprintf("def %s_p%d(net):\n    return all([%s for v in net.nodes])\n", kind, i, test)
	}
	for i := range r.IntN(4) {
		tense := pick(r, "eventually", "repeatedly", "stably")
		test := expand(r, "$Q")
		if seed%3 == 0 && i == 0 {
			test = expand(r, "v.local.a == 0 or v.inbox[$I] == 0")
		}
		quantifier := pick(r, "all", "not all")
		text += fmt.Sprintf("def %s_t%d(net):\n    return %s([%s for v in net.nodes])\n", tense, i, quantifier, test)
	}
	if seed%4 == 0 {
		text += expand(r, "def chance_c(net):\n    return all([$Q for v in net.nodes])\n")
	}
	return script(t, text), upTo(1 + r.IntN(2))
}

// tinyTuning makes a few dozen states use partitions, passes, shards and spills.
func tinyTuning(int64, int) search.Tuning {
	return search.Tuning{
		ChunkWords: 2, FrameWords: 16, ChunksPerWriter: 3, ParallelFrom: 3, SampleFrom: 3,
		SmallPartition: 2, LargePartition: 8, MaxPartitionBits: 2, PassWords: 12,
		SplitVisitedFrom: 10, VisitedBits: 2, CheckpointEvery: time.Hour,
	}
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

// seeds returns how many of a full number of random cases to try.
func seeds(full int) uint64 {
	return uint64(testlength.Cases(full/10, full))
}

// skipIfShort leaves a long test out of the run under the race detector. Others must cover its use of goroutines.
func skipIfShort(t *testing.T) {
	if testing.Short() {
		t.Skip("long")
	}
}
