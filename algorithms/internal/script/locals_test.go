package script

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/cocheck/cocheck/internal/stepwise"
	"github.com/cocheck/cocheck/model"
)

// shown lists what an expression is at a lone node, after the opening and each further step.
func shown(t *testing.T, content, expression string) string {
	t.Helper()
	main, rest, _ := strings.Cut(content, "\n== ")
	main += "\nclaims = []\ndef always_p(net):\n    v = net.nodes[0]\n    fail(" + expression + ")\n"
	if rest != "" {
		main += "\n== " + rest
	}
	algorithm, err := FromSource(filesOf(main))
	if err != nil {
		return err.Error()
	}
	net, _ := model.NewNetwork(model.Instance{IDs: []int{7}})
	var values []string
	for c := model.Initial(algorithm, net); ; {
		_, err := algorithm.Claims[0].Always(c)
		_, value, _ := strings.Cut(err.Error(), ": ")
		values = append(values, strings.TrimPrefix(value, "fail: "))
		steps := c.Steps()
		if len(steps) == 0 {
			return strings.Join(values, " ")
		}
		_, _ = c.Apply(steps[0])
	}
}

func TestLocalVariables(t *testing.T) {
	const step = "choose([0])"
	helper := "def f(k):\n    " + step + "\n    y = k + 1\n    " + step + "\n"
	for _, c := range []struct{ content, expression, want string }{
		{nodeOf(step + "\nx = 1\n" + step + "\nx = 2"), "v.local.x", "None 1 2"},
		{nodeOf(step), "v.local.id", "7 7"},
		{helper + nodeOf("x = 3\nf(x)"), "v.local.x", "3 3 3"},
		{helper + nodeOf("f(1)\n"+step+"\nf(5)"), "v.local.y", "None 2 2 None 6 6"},
		{helper + nodeOf("f(1)\ny = 9"), "v.local.y", "None None 9"},
		{"load('b.star', 'f')\n" + nodeOf("f(1)") + "\n== b.star\n" + helper, "v.local.k, v.local.y", "1 None 1 2 1 2"},
		{"def f(k):\n    f(k - 1) if k else " + step + "\n" + nodeOf("f(2)"), "v.local.k", "2 2"},
		{nodeOf("x = [1]\ndef f(): x.append(2)\n" + step + "\nf()"), "v.local.x", "[1] [1, 2]"},
		{nodeOf("x = [1]\n" + step), "v.local.x.append(5), v.local.x", "None [1] None [1]"},
		{nodeOf("x = 1\ny = [" + step + " for x in [5]]"), "v.local.x", "1 1"},
		{nodeOf("x = 1"), "[l.x for l in [v.local]]", "[1]"},
		{nodeOf("xy = 1"), `getattr(v.local, "x" + "y", 0)`, "1"},
		{nodeOf("x = 1"), `getattr(getattr(v, "local"), "x", 0)`, "1"},
		{nodeOf("x, y = 1, 2"), `v.local.x, getattr(v, "local").y`, "1 2"},
		{
			nodeOf("count = 1"), "v.local.cont",
			`a.star:7:17: the node's code has no variable cont (did you mean "count"?); it has count, id`,
		},
		{nodeOf("pass"), "v.local.v", "a.star:7:17: the node's code has no variable v; it has id"},
	} {
		if got := shown(t, c.content, c.expression); got != c.want {
			t.Errorf("%s%s\ngot  %s\nwant %s", c.content, c.expression, got, c.want)
		}
	}
}

func TestWatchedVariablesInPollingLoops(t *testing.T) {
	const blink = "x = 0\nwhile not recv(0): x = 1 - x"
	for _, c := range []struct{ body, quantifier, test, want string }{
		{"send(1)\n" + blink, "always", "== 0", "p"},
		{"send(1)\n" + blink, "always", "< 2", ""},
		{"send(1)\n" + blink, "sometimes", "== 1", ""},
		{blink, "finally", "== 0", "p termination"},
		{blink, "finally", "== 1", "p termination"},
		{"x = 0\nrecv(0)\nx = 1\nrecv(0)\nx = 0\nwait(0)", "always", "== 0", "p termination"},
		{"x = 1\nif not recv(0):\n    x = 0\n    wait(0)\nx = 2", "always", "!= 1", "p termination"},
		{"send(0)\nwhile True:\n    for x in [0, 1]:\n        if recv(x): return", "finally", "== 1", ""},
	} {
		property := "def " + c.quantifier + "_p(net): return net.nodes[0].local.x " + c.test
		algorithm := mustLoad(t, `claims = ["quiescence", "termination"]`+"\n"+nodeOf(c.body)+property)
		if got := strings.Join(violated(check(t, algorithm, 1)), " "); got != c.want {
			t.Errorf("%s\n%s\nviolated: %q, want %q", c.body, property, got, c.want)
		}
	}
}

// views returns all that a property could see of a ring of one node, in both forms of the property.
func views(t *testing.T, algorithm *model.Algorithm) []string {
	net, _ := model.NewNetwork(model.Instance{IDs: []int{1}})
	predicate := algorithm.Claims[0].Always
	first := stepwise.Of(predicate)(net, false)
	seen := map[string]bool{}
	all := []*model.Configuration{model.Initial(algorithm, net)}
	numbers := map[model.State]int{}
	var found []string
	for i := 0; i < len(all); i++ {
		c, node := all[i], all[i].Nodes[0]
		violation, err := predicate(c)
		holds, _ := stepwise.Evaluate(continuing(first), c, false)
		accepted, wantAccepted := holds == 1, violation == nil
		if err != nil || c.Failed() || accepted != wantAccepted {
			t.Fatalf("%v %s; the stepwise form gives %d for %v", err, node.Failure, holds, violation)
		}
		x, _ := fieldOf(&node, "local.x")
		found = append(found, fmt.Sprint(x, node.Terminated, node.Inbox))
		for _, step := range c.Steps() {
			next := c.Clone()
			_, _ = next.Apply(step)
			if numbers[next.Nodes[0].State] == 0 {
				numbers[next.Nodes[0].State] = len(numbers) + 1
			}
			if key := fmt.Sprint(numbers[next.Nodes[0].State], next.Nodes[0].Inbox); !seen[key] {
				seen[key] = true
				all = append(all, next)
			}
		}
	}
	slices.Sort(found)
	return slices.Compact(found)
}

func TestMergedPollsHideNoWatchedValue(t *testing.T) {
	statements := []string{
		"x = (x + 1) % 3", "x = 0", "y = 1 - y", "recv(0)", "recv(1)", "recv(y)", "if recv(0): x = 2",
		"if recv(1): break", "if recv(0): return", "if not recv(y): x = y", "x = choose([x, 1])",
		"if not recv(0): wait(0)", "while not recv(1): x = y", "if x == 2: break",
	}
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 2))
		body := "x, y = 0, 0\nsend(1, 2)\nsend(0)"
		for range 2 {
			body += "\nwhile True:\n    recv(0)"
			for range 1 + random.IntN(4) {
				body += "\n    " + statements[random.IntN(len(statements))]
			}
		}
		algorithm := mustLoad(t, "claims = []\n"+nodeOf(body)+"def always_p(net): return net.nodes[0].local.x != 1")
		if got, want := views(t, algorithm), views(t, algorithm.Unmerged()); !slices.Equal(got, want) {
			t.Fatalf("%s\nmerged   %v\nunmerged %v", body, got, want)
		}
	}
}
