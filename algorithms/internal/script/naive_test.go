package script

import (
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"go.starlark.net/starlark"

	"github.com/cocheck/cocheck/algorithms/internal/vm"
	"github.com/cocheck/cocheck/internal/testlength"
	"github.com/cocheck/cocheck/model"
)

// The naive checker shares no code with the loader. A local state is the
// history of answers that a node got, which it replays on the library's
// interpreter. Random scripts call lap() at the head of each polling loop, so
// that a lap of failed polls can be cut from the history.

type view struct {
	// asks is "wait", "recv" or "choose", or "returned" or "failed".
	asks    string
	options []int
	history string
	output  string
	sent    [2]int
}

const failedPoll = 'f'

type replayer struct {
	view
	used, lap int
	received  [2]int
}

var errSuspended = errors.New("suspended")

func (r *replayer) call(_ *starlark.Thread, b *starlark.Builtin, args starlark.Tuple,
	_ []starlark.Tuple) (starlark.Value, error) {
	numbers := make([]int, len(args))
	for i, arg := range args {
		numbers[i], _ = starlark.AsInt32(arg)
	}
	switch b.Name() {
	case "send":
		r.sent[numbers[0]]++
	case "output":
		r.output = args[0].String()
	case "received":
		return starlark.MakeInt(r.received[numbers[0]]), nil
	case "lap":
		if numbers[0] > 0 && strings.Trim(r.history[r.lap:r.used], string(failedPoll)) == "" {
			r.history, r.used = r.history[:r.lap], r.lap
		}
		r.lap = r.used
	default:
		return r.answer(b.Name(), numbers)
	}
	return starlark.None, nil
}

func (r *replayer) answer(asks string, ports []int) (starlark.Value, error) {
	if r.used == len(r.history) {
		r.asks = asks
		r.options = ports
		if asks != "recv" && len(ports) == 0 || asks == "choose" {
			r.options = []int{0, 1}
		}
		return nil, errSuspended
	}
	answer := r.history[r.used]
	r.used++
	if answer != failedPoll && asks != "choose" {
		r.received[answer-'0']++
	}
	if asks == "recv" {
		return starlark.Bool(answer != failedPoll), nil
	}
	return starlark.MakeInt(int(answer - '0')), nil
}

type naiveNode struct {
	program *starlark.Program
	id      int
	views   map[string]view
}

var naiveNames = []string{"send", "output", "received", "lap", "wait", "recv", "choose"}

func (n naiveNode) after(history string) view {
	if known, ok := n.views[history]; ok {
		return known
	}
	r := &replayer{view: view{history: history}}
	predeclared, thread := starlark.StringDict{}, new(starlark.Thread)
	for _, name := range naiveNames {
		predeclared[name] = starlark.NewBuiltin(name, r.call)
	}
	globals, _ := n.program.Init(thread, predeclared)
	result, err := starlark.Call(thread, globals["node"], starlark.Tuple{starlark.MakeInt(n.id)}, nil)
	if err == nil {
		r.asks, r.output = "returned", result.String()
	} else if !errors.Is(err, errSuspended) {
		r.asks = "failed"
	}
	n.views[history] = r.view
	return r.view
}

// stuck reports whether a node can do nothing, or nothing but poll empty ports for ever.
func (n naiveNode) stuck(first view, inbox [2]int) bool {
	seen := map[string]bool{}
	isPending := func(port int) bool { return inbox[port] > 0 }
	for v := first; v.asks != "choose" && !slices.ContainsFunc(v.options, isPending); {
		if v.asks != "recv" {
			return v.history == first.history
		}
		if seen[v.history] {
			return v.history == first.history
		}
		seen[v.history], v = true, n.after(v.history+string(failedPoll))
	}
	return false
}

// findings are the final outcomes, and the names of the violated properties.
type findings struct{ outcomes, violated map[string]bool }

func outcome(output string, terminated bool, sent, inbox []int) string {
	return fmt.Sprint(output, terminated, sent, inbox, ";")
}

type naiveChecker struct {
	findings
	nodes [2]naiveNode
	seen  map[[2]string]bool
}

const maxNaiveStates = 4000

func (c *naiveChecker) visit(views [2]view, received [2][2]int) {
	key := [2]string{views[0].history, views[1].history}
	if c.seen[key] || len(c.seen) > maxNaiveStates {
		return
	}
	c.seen[key] = true
	var inboxes [2][2]int
	for v := range 2 {
		inboxes[v] = [2]int{views[1-v].sent[1] - received[v][0], views[1-v].sent[0] - received[v][1]}
	}
	if failed := c.judge(views, inboxes); failed {
		return
	}
	for v, at := range views {
		next := views
		if at.asks == "recv" {
			next[v] = c.nodes[v].after(at.history + string(failedPoll))
			c.visit(next, received)
		}
		for _, option := range at.options {
			consumed := received
			if at.asks != "choose" {
				consumed[v][option]++
			}
			if at.asks == "choose" || inboxes[v][option] > 0 {
				next[v] = c.nodes[v].after(fmt.Sprint(at.history, option))
				c.visit(next, consumed)
			}
		}
	}
}

func (c *naiveChecker) judge(views [2]view, inboxes [2][2]int) (failed bool) {
	note := func(name string, broken bool) {
		if broken {
			c.violated[name] = true
		}
	}
	failed = views[0].asks == "failed" || views[1].asks == "failed"
	final := !failed && c.nodes[0].stuck(views[0], inboxes[0]) && c.nodes[1].stuck(views[1], inboxes[1])
	note("no-error", failed)
	var text string
	for v, at := range views {
		pending, returned := inboxes[v] != [2]int{}, at.asks == "returned"
		note("no-delivery-after-termination", returned && pending)
		note("quiescence", final && pending)
		note("termination", final && !returned)
		text += outcome(at.output, returned, at.sent[:], inboxes[v][:])
	}
	if final {
		c.outcomes[text] = true
	}
	return failed
}

func naiveFindings(t *testing.T, content string) (found findings, complete bool) {
	_, program, err := starlark.SourceProgramOptions(vm.Dialect(), "a.star", content,
		func(name string) bool { return slices.Contains(naiveNames, name) })
	if err != nil {
		t.Fatalf("%v in\n%s", err, content)
	}
	c := naiveChecker{findings: findings{map[string]bool{}, map[string]bool{}}, seen: map[[2]string]bool{}}
	for v := range c.nodes {
		c.nodes[v] = naiveNode{program, v + 1, map[string]view{}}
	}
	c.visit([2]view{c.nodes[0].after(""), c.nodes[1].after("")}, [2][2]int{})
	return c.findings, len(c.seen) <= maxNaiveStates
}

func finalOutcomes(t *testing.T, algorithm *model.Algorithm) map[string]bool {
	type local struct {
		state  model.State
		counts string
	}
	outcomes, seen := map[string]bool{}, map[[2]local]bool{}
	var visit func(c *model.Configuration)
	visit = func(c *model.Configuration) {
		var key [2]local
		for v, node := range c.Nodes {
			key[v] = local{node.State, outcome(string(node.Output), node.Terminated, node.Sent, node.Inbox)}
		}
		if seen[key] {
			return
		}
		seen[key] = true
		steps := c.Steps()
		if len(steps) == 0 && !c.Failed() {
			outcomes[key[0].counts+key[1].counts] = true
		}
		for _, step := range steps {
			next := c.Clone()
			if _, err := next.Apply(step); err != nil {
				t.Fatal(err)
			}
			visit(next)
		}
	}
	net, _ := model.NewNetwork(model.Instance{IDs: []int{1, 2}})
	visit(model.Initial(algorithm, net))
	return outcomes
}

// In the grammar, $E is 0 or 1, $S is a statement and $T one without a loop. Simple rules come first.
var grammar = map[byte][]string{
	'E': {
		"0", "1", "x", "y", "(id - 1)", "wait()", "wait($E)", "int(recv($E))", "int(recv($E))", "choose([0, 1])",
		"(1 - $E)", "($E ^ $E)", "($E and $E)", "a[0]", "b[-1]", "(received($E) % 2)", "nest($E)", "get()",
		"[$E, $E][$E]",
	},
	'T': {
		"send(0)", "send(1)", "x = wait()", "y = $E", "send($E)", "output($E)", "a[0] = $E", "b = a", "b = [$E]",
		"x, y = y, $E", "get = (lambda k: lambda: k)($E)", "if $E: return $E", "if $E & x & y: fail()",
	},
	'S': {
		"$T", "$T", "$T", "$T", "if $E:\n    $T\nelse:\n    $T", "for y in [0, 1]:\n    $T",
		"for _ in list(b):\n    $T\n    $T",
		"again = 0\nwhile True:\n    lap(again)\n    again = 1\n    if recv(x): break",
		"again, left = 0, 2\nwhile left > 0:\n    lap(again)\n    again = 1\n    for p in [0, 1]:\n" +
			"        if recv(p):\n            left -= 1\n            $T",
	},
}

func expand(random *rand.Rand, template string, depth int) string {
	before, after, found := strings.Cut(template, "$")
	if !found {
		return template
	}
	rules := grammar[after[0]]
	if depth <= 0 {
		rules = rules[:4]
	}
	return before + expand(random, rules[random.IntN(len(rules))], depth-1) + expand(random, after[1:], depth)
}

func TestRandomScriptsAgreeWithANaiveChecker(t *testing.T) {
	const (
		prelude = `claims = ["no-delivery-after-termination", "quiescence", "termination"]
def nest(k):
    return wait() ^ nest(k - 1) if k else 0
`
		body = "x, y, a, b, get = 0, 1, [0], [1], int\nsend($E)\nsend(id - 1)\n$S\n$S\n$S\nreturn $E, a[0]"
	)
	scripts := testlength.Cases(120, 400)
	compared, verdicts := 0, map[string]bool{}
	for seed := range uint64(scripts) {
		content := prelude + nodeOf(expand(rand.New(rand.NewPCG(seed, 0)), body, 4))
		want, complete := naiveFindings(t, content)
		if !complete {
			continue
		}
		algorithm := mustLoad(t, content+"def lap(again): pass\n")
		if got := finalOutcomes(t, algorithm); !maps.Equal(got, want.outcomes) {
			t.Fatalf("seed %d: the outcomes are\n%v, want\n%v in\n%s", seed, got, want.outcomes, content)
		}
		got := violated(check(t, algorithm, 1, 2))
		if !slices.Equal(got, slices.Sorted(maps.Keys(want.violated))) {
			t.Fatalf("seed %d: violated are %v, want %v in\n%s", seed, got, want.violated, content)
		}
		compared, verdicts[fmt.Sprint(got)] = compared+1, true
	}
	if compared < scripts*3/4 || len(verdicts) < 6 {
		t.Errorf("only %d scripts were compared, with %d kinds of verdict", compared, len(verdicts))
	}
}
