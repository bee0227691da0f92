package script

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/cocheck/cocheck/internal/stepwise"
	"github.com/cocheck/cocheck/internal/testlength"
	"github.com/cocheck/cocheck/model"
)

// predicateGrammar has rules for a $B(oolean), an $I(nteger), a $N(ode), a
// $V(alue), a $L(ist) of numbers and a $S(tatement). The first three of each end.
var predicateGrammar = map[byte][]string{
	'B': {
		"v.terminated", "v.output == LEADER", "v.inbox[0] > 0", "$I < $I", "$I == $I", "$V == $V", "($B and $B)",
		"($B or $B)", "(not $B)",
		"all([$B for v in net.nodes])", "any([$B for v in net.nodes if $B])", "$V in [$V for v in net.nodes]",
		"(not $L)", "$L == []",
		"all([$B for a, b in net.edges for v in [net.nodes[b]]])", "$N == $N", "$L == $L", `hasattr($N, "output")`,
	},
	'I': {
		"1", "v.id", "v.inbox[-1]", "t", "net.min_id", "net.max_id", "$N.inbox[$I % 2]", "$N.sent[1]",
		"sum($N.received)", "($I + $I)",
		"sum($L)", "len($L)", "max($L)", "min($L + [9])", "len(set([$V for v in net.nodes]))", "($I if $B else $I)",
		"load_of($N)",
		"sum([$B for v in net.nodes])", "max([($I, v.id) for v in net.nodes])[1]", "list(set($L + [0]))[0]",
		"int(sum([$I / 10 for v in net.nodes]))",
		"max([0, 1], key = lambda k: sum([k for _ in net.nodes]))", `getattr($N, "inbox")[0]`,
		"{v: $I for v in net.nodes}[$N]", "$N.input", "$N.degree",
		"[$V for v in net.nodes].count(LEADER)", "$L.count($I)", "sum($I for v in net.nodes)",
		"int(any($B for v in net.nodes))", "int(all($B for v in net.nodes for _ in $L if $B))", "$I ** 2",
	},
	'N': {"v", "net.nodes[0]", "net.nodes[-1]", "net.nodes[$I % net.n]"},
	'V': {"v.output", "v.input", "LEADER", "$I", "$N.output", "($N.terminated, $I)"},
	'L': {
		"v.inbox", "xs", "[v.id for v in net.nodes]", "[$I for v in net.nodes]", "[$I for v in net.nodes if $B]",
		"[$I for _ in $L]",
	},
	'S': {
		"t += $I", "xs = [$I for v in net.nodes if $B]", "if $B: return $B", "for v in net.nodes: t += $I",
		"xs.append($I)",
		"ys = [$I for v in net.nodes]\n    t = max(ys) - max(ys) % 2",
		"zs = [v for v in net.nodes if $B]\n    if zs: t += len(zs)",
		"while t < 3 and $B: t += 1", "ws = [$I for v in net.nodes]\n    t = sum(ws) + len(ws)",
		"t = sum([xs.append(1) or len(xs) + $I for v in net.nodes])",
	},
}

func expandRule(random *rand.Rand, template string, depth int) string {
	before, after, found := strings.Cut(template, "$")
	if !found {
		return template
	}
	rules := predicateGrammar[after[0]]
	if depth <= 0 {
		rules = rules[:3]
	}
	return before + expandRule(random, rules[random.IntN(len(rules))], depth-1) + expandRule(random, after[1:], depth)
}

// randomConfiguration is on a ring of three whose largest ID is 5.
func randomConfiguration(t *testing.T, random *rand.Rand, varies bool) *model.Configuration {
	instance := model.Instance{IDs: []int{2, 5, 3}, Inputs: []model.Value{"0", "1", "1"}}
	if varies {
		instance.IDs = []int{1 + random.IntN(4), 1 + random.IntN(4), 1 + random.IntN(4)}
		instance.IDs[random.IntN(3)] = 5
		instance.Inputs[random.IntN(3)] = "2"
	}
	net, err := model.NewNetwork(instance)
	if err != nil {
		t.Fatal(err)
	}
	c := &model.Configuration{Network: net}
	counts := func() []int { return []int{random.IntN(3), random.IntN(2)} }
	outputs := []model.Value{"", model.Leader, "1", "1.0", "True"}
	for v, id := range instance.IDs {
		c.Nodes = append(c.Nodes, model.Node{
			ID: id, Input: instance.Inputs[v], Inbox: counts(), Sent: counts(), Received: counts(),
			Status: model.Status{Terminated: random.IntN(2) == 0, Output: outputs[random.IntN(len(outputs))]},
		})
	}
	return c
}

// continuing returns a form that goes on with the evaluations of an earlier call.
func continuing(first stepwise.Evaluation) stepwise.Start {
	return func(*model.Network, bool) stepwise.Evaluation { return first }
}

// formOf returns the stepwise form of a property with some body.
func formOf(t *testing.T, body string) stepwise.Start {
	t.Helper()
	return stepwise.Of(mustLoad(t, "claims = []\ndef node(): pass\ndef always_p(net):\n    "+body).Claims[0].Always)
}

const randomPredicate = `claims = []
def node(): pass
def load_of(v): return sum([k * k for k in v.inbox])
def always_p(net):
    v, t, xs = net.nodes[1], 0, [1]
    $S
    $S
    return ($B) == (t % 2 == 0)
`

func TestStepwiseFormAgreesWithTheOrdinaryOne(t *testing.T) {
	var evaluated, refused, held int
	for seed := range uint64(testlength.Cases(100, 300)) {
		random := rand.New(rand.NewPCG(seed, 1))
		content := expandRule(random, randomPredicate, 4)
		predicate := mustLoad(t, content).Claims[0].Always
		varies := seed%2 == 0
		// All configurations share one start, so that each meets what the others left.
		first := stepwise.Of(predicate)(randomConfiguration(t, random, varies).Network, varies)
		for range 25 {
			c := randomConfiguration(t, random, varies)
			got, gotErr := stepwise.Evaluate(continuing(first), c, varies)
			violation, wantErr := predicate(c)
			accepted, wantAccepted := got == 1, violation == nil
			if gotErr == nil && (wantErr != nil || accepted != wantAccepted) {
				t.Fatalf("got %d, want %v, %v on %+v for\n%s", got, violation, wantErr, c.Nodes, content)
			}
			evaluated++
			held += got
			if gotErr != nil && wantErr == nil {
				refused++
			}
		}
	}
	if refused > 0 || held < evaluated/4 || held > evaluated*3/4 {
		t.Errorf("of %d evaluations, %d were refused and %d held", evaluated, refused, held)
	}
}

// countEvaluations explores all configurations with up to two pulses on each link.
func countEvaluations(e stepwise.Evaluation, seen map[stepwise.Evaluation]bool) int {
	if _, more := e.Next(); more && !seen[e] {
		seen[e] = true
		for count, output := range []model.Value{model.Undecided, model.Leader, model.NonLeader} {
			node := model.Node{Inbox: []int{count, count}, Status: model.Status{Output: output}}
			countEvaluations(e.Resume(&stepwise.Node{Node: node}), seen)
		}
	}
	return len(seen)
}

func TestFoldsTakeFewEvaluations(t *testing.T) {
	net, err := model.NewNetwork(model.Instance{IDs: make([]int, 10)})
	if err != nil {
		t.Fatal(err)
	}
	for body, most := range map[string]int{
		"return sum([sum(v.inbox) for v in net.nodes]) <= net.n":                          800,
		"return all([max(v.inbox) < 2 for v in net.nodes])":                               80,
		"return all(max(v.inbox) < 2 for v in net.nodes)":                                 80,
		"return max([v.inbox[1] for v in net.nodes]) < 2":                                 30,
		"xs = [v for v in net.nodes if v.output == LEADER]\n    return len(xs) < 2":       60,
		"return len(set([v.output for v in net.nodes])) < 3":                              150,
		"for v in net.nodes:\n        if v.output == None: return False\n    return True": 10,
	} {
		start := formOf(t, body)
		if got := countEvaluations(start(net, false), map[stepwise.Evaluation]bool{}); got > most || got < 10 {
			t.Errorf("%s\ntakes %d evaluations, want 10 to %d", body, got, most)
		}
	}
}

func TestStepwiseFormRefusesWhatItCannotDoExactly(t *testing.T) {
	c := randomConfiguration(t, rand.New(rand.NewPCG(1, 1)), false)
	for _, body := range []string{
		"while net.nodes[0].output != 7: pass",
		"return max(net.nodes, key = lambda v: v.inbox).id",
		"return max([v.inbox for v in net.nodes]) != []",
		"for v in net.nodes * 5:\n        x = v.output, [0] * 900000\n    return True",
		"return [v.output for v in net.nodes]",
		"xs = []\n    held = [xs for v in net.nodes]\n    xs.append(1)\n    return any(held)",
	} {
		start := formOf(t, body)
		if got, err := stepwise.Evaluate(start, c, false); err == nil {
			t.Errorf("%s\ngot %d, want an error", body, got)
		}
	}
}

func TestBoundsAndAssumptionsAreStepwise(t *testing.T) {
	algorithm := mustLoad(t, "claims = []\ndef node(): pass\n"+
		"def pulses(net): return 10 * net.min_id + net.nodes[1].id\n"+
		"def assume(net): return sum([v.input for v in net.nodes]) == 2")
	c := randomConfiguration(t, rand.New(rand.NewPCG(1, 1)), false)
	for _, varies := range []bool{false, true} {
		if got, err := stepwise.Evaluate(stepwise.Of(algorithm.Claims[0].Bound), c, varies); got != 25 || err != nil {
			t.Errorf("the bound is %d, %v, want 25", got, err)
		}
		if got, err := stepwise.Evaluate(stepwise.Of(algorithm.Assume), c, varies); got != 1 || err != nil {
			t.Errorf("the assumption is %d, %v, want 1", got, err)
		}
	}
}
