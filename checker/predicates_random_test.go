package checker

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// This file generates small scripts whose properties are hard to evaluate on a set of configurations.

// A predicateGrammar has the rules for each placeholder. In a rule, $B stands for a truth value, $I for a
// number, $N for a node, $V for any value, $C for a comparison, and $S for a statement. The first three rules
// of each are the simplest. The variables are those of [predicatePrologue].
type predicateGrammar map[byte][]string

// predicatePrologue makes several names for the same lists and dicts.
const predicatePrologue = `v, t, xs = net.nodes[0], 0, []
ys, d = xs, {"a": [], "b": xs}
e = d
`

// harmlessRules never fail.
var harmlessRules = predicateGrammar{
	'B': {
		"v.terminated", "v.output == None", "v.inbox[0] > 0",
		"$I < $I", "$C", "$C", "($B and $B)", "($B or $B)", "(not $B)", "($B if $B else $B)",
		"all([$B for v in net.nodes])", "any([$B for v in net.nodes if $B])", "any($B for v in net.nodes)",
		"any([d[k] for k in d])", "all([xs for v in net.nodes])", "(not [v for v in net.nodes if $B])",
		"all([$B for a, b in net.edges for v in [net.nodes[b]] if a == b or $B])",
		"(v.terminated and v.output == None and $C)", "(v.terminated and $C)",
	},
	'I': {
		"1", "v.id", "len(xs)",
		"t", "$N.inbox[-1]", "net.min_id", "($I + $I)", "($I if $B else $I)", "sum([$I for v in net.nodes])",
		"len(e['a'])", "max([$I for v in net.nodes])", "len([ys for v in net.nodes if $B])",
		"($N if $B else $N.local).id", "[$N, v.local][t % 2].id", "len($N.local.seen)", "$N.local.measure($N)",
		"[$V for v in net.nodes].count('LEADER')",
	},
	'N': {"v", "net.nodes[0]", "net.nodes[-1]", "net.nodes[$I % net.n]"},
	'V': {"v.output", "v.output", "v.id", "$N.output", "($V if $B else $V)", "v.terminated", "$N.local.last", "None"},
	'C': {
		"v.output == 'LEADER'", "v.output != 1", "v.output == LEADER",
		"$V == 'waiting'", "$V == 1", "$V != $V", "$V in [1, 'a']", "LEADER in [$V for v in net.nodes]",
	},
	'S': {
		"t += $I", "if $B: ys.append($I)", "if $C: t += 1",
		"if $B: e['a'].append(1)", "if $B: d['a'] = ys", "ys += [1] * ($I % 2)", "if $B: xs.clear()",
		"kept = [d[k] for k in d]\n$S\nif any(kept): t += 1",
		"held = [ys for v in net.nodes]\nif $B: xs.append(0)\nif all(held): t += 1",
		"for v in net.nodes:\n    if $B: break\n    if $C: t += 1",
		"for v in net.nodes:\n    if $C or $B: break",
		"for a, b in net.edges:\n    if a == b: t += net.nodes[a].inbox[0]",
		"while t < 2 and $B: t += 1", "own = v.local.seen\nown.append(1)\nt += len(own) - len(v.local.seen)",
		"s = set()\nalias = s\nif $B: s |= set([1])\nt += len(alias)",
	},
}

// riskyRules can fail, or return an answer that depends on which node is first.
var riskyRules = predicateGrammar{
	'I': {"6 // ($I - 2)", "xs[0]"},
	'S': {"if $B: return $B", "for v in net.nodes:\n    if $B: return True", "if $B and $B: fail('no')", "t += xs[0]"},
}

// nodeBodies has what a node does after [nodePrologue]. The last one goes on for ever.
var nodeBodies = []string{
	"wait()\noutput(1)\nsend(0)\nseen.append(wait())",
	"output('waiting')\nwait()\nsend(0)\nwait()\nreturn LEADER if id == 3 else NONLEADER",
	"last = wait()\nif id == 2: output('waiting')\nsend(degree - 1 - last)\nwait()\nreturn id",
	"output(choose([1, 'waiting']))\nwait()\nlast = 'done'\nreturn LEADER",
	"while True:\n    wait()\n    last = 1 if last == None else None\n    output(last)\n    send(0)",
}

const nodePrologue = `seen, last, measure = [], None, lambda v: v.id % 2
send(0)
`

// A scriptWriter writes one random script.
type scriptWriter struct {
	random *rand.Rand
	// symmetric restricts it to functions whose answer does not depend on which node is first.
	symmetric bool
	text      strings.Builder
}

func (w *scriptWriter) pick(choices ...string) string { return choices[w.random.IntN(len(choices))] }

func (w *scriptWriter) oneIn(n int) bool { return w.random.IntN(n) == 0 }

// expand replaces each placeholder, with rules nested up to a depth.
func (w *scriptWriter) expand(template string, depth int) string {
	before, after, found := strings.Cut(template, "$")
	if !found {
		return template
	}
	rules := harmlessRules[after[0]]
	risky := riskyRules[after[0]]
	if depth <= 0 {
		rules = rules[:3]
	} else if risky != nil && !w.symmetric && w.oneIn(4) {
		rules = risky
	}
	return before + w.expand(w.pick(rules...), depth-1) + w.expand(after[1:], depth)
}

func (w *scriptWriter) define(signature, body string) {
	fmt.Fprintf(&w.text, "def %s:\n    %s\n", signature, strings.ReplaceAll(body, "\n", "\n    "))
}

func (w *scriptWriter) defineProperty(kind string) {
	// Many properties hold, because only a pass lets a warning decide the verdict.
	result := w.pick("True", "True", "t % 2 == 0", "t == 0", "t < 3", "$B", "$B or t > 0")
	if w.symmetric {
		result = w.pick("True", "True", "any([v.terminated or v.inbox[0] < 2 for v in net.nodes])")
	}
	statements := "$S\n$S\n"
	if w.oneIn(5) && !w.symmetric {
		// Here a shortcut that takes an item for what it was at first changes the answer.
		statements = "held = [ys for v in net.nodes]\nif v.output != None and $B: xs.append(0)\n"
		result = w.pick("not any(held)", "not all(held)", "max(held) == []")
	}
	w.define(kind+"_p(net)", predicatePrologue+w.expand(statements+"return "+result, 3))
}

// defineOnInstances defines assume or pulses, which compare values that depend on the IDs.
func (w *scriptWriter) defineOnInstances(name, result string) {
	value := w.pick("'a' if v.id < 3 else 1", "'a' if v.id != net.nodes[-1].id or v.id > 3 else 1", "'a'")
	// With distinct IDs, the first of these is never true on more than one node.
	guard := w.pick("net.n > 1 and v.id == net.nodes[-1].id", "net.n == 3", "net.n == 3 and v.id == 2", "True")
	body := fmt.Sprintf("v = net.nodes[0]\nx = %s\nif %s:\n    t = x == 1\nreturn %s", value, guard, result)
	w.define(name+"(net)", body)
}

// randomPredicateScript returns a script for a kind of network, with assume only if it is for a sweep.
func randomPredicateScript(random *rand.Rand, network string, forSweep bool) string {
	w := &scriptWriter{random: random}
	w.symmetric = w.oneIn(3)
	fmt.Fprintf(&w.text, "network = %q\nclaims = []\n", network)
	if w.symmetric {
		w.text.WriteString("symmetric = True\n")
	}
	body := nodePrologue + w.pick(nodeBodies...)
	if w.oneIn(4) {
		// The node then ignores its ID, so that it is up to the property whether IDs matter.
		w.define("node(degree)", "id = 2\n"+body)
	} else {
		w.define("node(id, degree)", body)
	}
	w.defineProperty(w.pick("always", "always", "always", "finally", "sometimes", "sometimes", "eventually", "stably"))
	if w.oneIn(5) && !strings.Contains(w.text.String(), "finally_") {
		w.defineProperty("finally")
	}
	if forSweep && w.oneIn(4) {
		w.defineOnInstances("assume", "sum([v.id for v in net.nodes]) != 4")
	} else if w.oneIn(4) && !strings.Contains(body, "while") {
		w.defineOnInstances("pulses", "9")
	}
	return w.text.String()
}
