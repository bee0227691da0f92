package script

import (
	"strings"
	"testing"
)

// expectMisleading checks that a script has just one warning, which contains want, or none if want is empty.
func expectMisleading(t *testing.T, content, want string) {
	t.Helper()
	got := mustLoad(t, content).Misleading
	if want == "" && len(got) == 0 {
		return
	}
	if want == "" || len(got) != 1 || !strings.Contains(got[0], want) {
		t.Errorf("%s\ngot %q, want %q", content, got, want)
	}
}

func TestWarnsOfConditionsInANodeThatAreFixed(t *testing.T) {
	const prelude = "def get(): return wait_cw()\ndef relay(): send(1)\nBLOCK = wait_cw\n"
	for want, bodies := range map[string][]string{
		"wait_cw() blocks until a pulse comes and returns the port 0, so as a condition it is always false": {
			"if wait_cw(): pass", "while not wait_cw(): pass", "while (wait_cw()): pass", "wait_cw() and send(1)",
			"wait_cw() or send(1)", "if id and wait_cw(): pass", "return 1 if wait_cw() else 2", "if BLOCK(): pass",
			"return bool(wait_cw())", "return [p for p in [0] if wait_cw()]", "return any(wait_cw() for p in [0])",
			"got = wait_cw()\nif got: pass", "got = False\nwhile not got: got = wait_cw()", "if get(): pass",
			"f = lambda: wait_cw()\nif f(): pass",
		},
		"port 1, so as a condition it is always true": {"if wait_ccw(): pass", "while wait(1): pass"},
		"wait(0) blocks":                   {"if wait(0): pass", "x = not wait(0)"},
		"tests only whether that is not 0": {"if wait(id): pass"},
		"returns None": {
			"if send(1): pass", "send_cw() and wait()", "while not output(1): pass", "if orient(0): pass",
			"if relay(): pass", "if [].append(1): pass", "id and send(1) or send(0)", "if send(1) or id: pass",
			"return all(send(p) for p in [0, 1])",
		},
		"is always true, whatever the item is": {"if [id == 1]: pass", "while (id, 1): pass", "return not [id]"},
		"a list of tests":                      {"if [recv(p) for p in [0, 1]]: pass"},
		"x in [a, b]":                          {"if id == 1 or 2: pass", "return id != 1 or 'a'"},
		"does not follow later changes": {
			"a = {}\nkeys = a.keys()\na[1] = 2\nreturn len(keys)", "a = []\nb = zip(a, a)\na.append(1)\nreturn b",
		},
		"order counts": {"a = {}.keys()\nreturn a == {}.keys()"},
		"": {
			"if wait(): pass", "if wait(0, 1): pass", "if wait(*[0, 1]): pass", "if wait_cw() == 0: pass",
			"if recv_cw(): pass", "id and wait_cw()", "id or send(1)", "while True: wait_cw()", "if id: pass",
			"port = wait_cw() if id else wait_ccw()\nif port: pass", "p = wait(0)\np = wait(1)\nif p: pass",
			"p = wait(id)\nif p: pass", "return [].append(1) or id", "return id and [1] or [2]",
			"a = [1]\nwhile a: a.pop()", "if [1].pop(): pass", "return id == 1 and 2 or 3", "return id or 2",
			"if [p for p in [0] if recv(p)]: pass", "def f():\n    if id: return True\nif f(): pass",
			"def f(k): return f(k - 1) if k else id\nif f(1): pass", "return id == 1 or True",
			"a = {1: 2}\nkeys = a.keys()\nfor k in keys: a.pop(k)", "return {}.keys() == {}.keys()",
			"a = {}\nkeys = list(a.keys())\na[1] = 2\nreturn keys",
		},
	} {
		for _, body := range bodies {
			expectMisleading(t, prelude+nodeOf(body), want)
		}
	}
}

func TestWarnsOfConditionsInAPropertyThatAreFixed(t *testing.T) {
	for want, bodies := range map[string][]string{
		"all() tests each item": {
			"return all([v.output == 1] for v in net.nodes)", "return all([[v.output == 1] for v in net.nodes])",
			"return all((v.id, v.output == 1) for v in net.nodes)", "return all(v for v in net.nodes if v.output)",
			"return all([v.id > w.id for w in net.nodes] for v in net.nodes)", "return all(net.nodes)",
			"return all([[v.terminated for v in net.nodes]])", "return all(zip(net.nodes, net.nodes))",
			"tests = [[v.output == 1] for v in net.nodes]\nreturn all(tests)",
			"return all(v.terminated or [v.id == 1] for v in net.nodes)",
		},
		"any() tests each item": {
			"return any([v.output == 1] for v in net.nodes if v.id)", "return any(v for v in net.nodes)",
		},
		"write any(v.inbox)": {"return all(not v.inbox for v in net.nodes)", "return not net.nodes[0].inbox"},
		"v.local is always":  {"return not net.nodes[0].local"},
		"keys of a dict":     {"return all({v.id: v.terminated for v in net.nodes})"},
		"with sum()":         {"return len([v.output == LEADER for v in net.nodes]) == 1"},
		"x in [a, b]":        {"return all(v.output == LEADER or NONLEADER for v in net.nodes)"},
		"": {
			"return all(v.output == 1 for v in net.nodes)", "return all(not any(v.inbox) for v in net.nodes)",
			"return any(v for v in net.nodes if v.output)", "return all(v.local.sent for v in net.nodes)",
			"return all([w for w in net.nodes if w.id > v.id] for v in net.nodes)",
			"return len([True for v in net.nodes if v.output]) == 1", "return all(net.nodes[0].inbox)",
			"return any((v, w) for v in net.nodes for w in net.nodes if v.id < w.id)",
			"x = net.nodes[0].local\nreturn not x.sent",
		},
	} {
		for _, body := range bodies {
			property := "def always_x(net):\n    " + strings.ReplaceAll(body, "\n", "\n    ")
			expectMisleading(t, nodeOf("sent = 0")+property, want)
		}
	}
}

func TestWarnsOfASecondPrefix(t *testing.T) {
	for name, want := range map[string]string{
		"eventually_always_ok":          `checked as plain "eventually", since only its first word is a prefix; `,
		"eventually_always_one_leader":  "name it stably_one_leader to",
		"eventually_alwaysOk":           "name it stably_Ok to",
		"eventually_stably_ok":          "name it stably_ok to",
		"eventually_never_ok":           "name it stably_ok, negating its result, to",
		"eventually_ok_forever":         "name it stably_X to",
		"finally_globally_ok":           "name it stably_ok to",
		"repeatedly_always_ok":          "name it stably_ok to",
		"always_eventually_ok":          "name it repeatedly_ok to",
		"always_finally_ok":             "name it repeatedly_ok to",
		"always_infinitely_often_ok":    "name it repeatedly_ok to",
		"always_token_eventually_moves": "name it repeatedly_X to",
		"stably_eventually_ok":          "name it repeatedly_ok to",
		"sometimes_always_ok":           "no prefix means the two together",
		"chance_eventually_ok":          "no prefix means the two together",
		"eventually_ok":                 "",
		"eventually_stable":             "",
		"always_never_two":              "",
		"stably_always_ok":              "",
		"repeatedly_eventually_ok":      "",
		"finally_never_sent":            "",
	} {
		expectMisleading(t, nodeOf("pass")+"def "+name+"(net): return True", want)
	}
}

func TestVariablesOfANodeAreNotComparedAsAWhole(t *testing.T) {
	const property = "def always_x(net):\n    a, b = net.nodes[0].local, getattr(net.nodes[-1], 'local')\n    return "
	for _, test := range []string{
		"a == b", "a != b", "a < b", "a in [b]", "[a] == [b]", "(1, a) != (1, b)", "len(set([a, b]))", "len({a: 1})",
		"[a].count(b)", "[a].index(b)", "len(sorted([a, b]))", "str(a) == str(b)", "len(repr([a]))", "len('%s' % a)",
		"len('{}'.format(a))", "{1: a} == {1: b}",
	} {
		if got := firstError(nodeOf("x = 0") + property + test); !strings.Contains(got, "v.local.x == w.local.x") {
			t.Errorf("%s: got %s", test, got)
		}
	}
	for _, test := range []string{"a.x == b.x", "net.nodes[0] == net.nodes[-1]", "len(set(net.nodes))"} {
		if got := firstError(nodeOf("x = 0") + property + test); got != "no error" {
			t.Errorf("%s: got %s", test, got)
		}
	}
}
