package script

import (
	"fmt"
	"strings"
	"testing"
)

const (
	doesNothing = "value is not used"
	uncalled    = "is not called here"
	pollNumber  = "a poll gives True or False"
)

func TestRefusesCodeThatCannotBeMeant(t *testing.T) {
	const prelude = "ZERO = 0\nBITS = (0, 1)\nPOLL = recv_cw\ndef got(): return recv(0)\n"
	for want, bodies := range map[string][]string{
		doesNothing: {
			"id <- id + 1", "id == 1", "id + 1", "id", "3", "None", "id <- wait()", "id == wait()", "-id", "not id",
			"[id]", "(id, id)", "a = [0]\na[0] == 1", "a = [0]\na.pop", "a = [1, 0]\nsorted(a)",
			"sorted([id], key = lambda x: -x)", "max(id, 1)", "received(0)", "{}.get(1)", "lambda: send(1)",
			"recv(0) and id <- 1", "[id == p for p in [wait()]]", "id if id else 0", "id and 1",
			"def f():\n    id == 1\nf()", "a = [0, 0]\na[wait()] <- 1", "a = [0, 0]\na[wait()] + 1",
		},
		uncalled: {
			"send_cw", "(wait)", "while not recv_cw: pass", "if recv_cw: pass", "if id and recv_cw: pass",
			"if recv_cw or id: pass", "id and send_cw", "send_cw if id else send_ccw()", "send_cw(), send_ccw",
			"return 1 if recv else 0", "[send for _ in [0]]", "return [p for p in [0] if recv]",
			"return received_cw >= id", "return received_cw == id", "return id != sent_cw", "return sent_cw + 1",
			"id += received_cw", "return recv_cw == True", "return recv[0]", "return recv_cw in [0, 1]",
			"poll = recv_cw\nwhile not poll: pass", "if POLL: pass", "f = send\nf", "while not got: pass", "got",
			"fail", "x = False\nwhile not x: x = recv_cw", "return any([recv_cw, recv_ccw])", "return bool(recv_cw)",
			"def f(): return recv_cw\nwhile not f(): pass", "a, b = recv_cw, recv_ccw\nif b: pass",
			"f = recv_cw if id else recv_ccw\nif f: pass",
		},
		pollNumber: {
			"while recv_cw() == 0: pass", "return 1 != recv(0)", "return not recv(0) == 0", "return (not recv(0)) == 0",
			"return recv(0) > 0", "return recv(0) in [0, 1]", "return recv(0) not in BITS",
			"return recv(0) in range(2)", "return recv(0) == ZERO", "return recv(0) == -1", "return recv(0) == 1.0",
			"return POLL() == 1", "return got() == 1", "x = recv(0)\nreturn x == 1", "return (recv(0) or recv(1)) == 1",
			"return (recv(0), recv(1)) == (0, 0)", "return recv(0) == id + 1",
			"return (recv_cw if id else recv_ccw)() == 0", "x = 0\nwhile x == 0: x = recv_cw()",
			"return recv_cw() == id", "for i in range(2):\n    if recv_cw() == i: pass",
			"k = 0\nk += 1\nreturn recv_cw() == k", "r = None\nr = recv(0)\nreturn r == 1",
			"x = 0\nif id: x = recv(0)\nreturn x == 0",
		},
		"no error": {
			`"A docstring."` + "\nsend(1)\n'''A remark.'''", "recv(0)", "id and send(1)",
			"recv(0) or send(1)", "send(1) if id else None",
			"[send(p) for p in [0, 1]]", "send(0), send(1)", "[p for p in [0] if recv(p)]", "print(id)", "[0].pop()",
			"choose([0, 1])", "any([recv(p) for p in [0, 1]])", "sorted([0], key = send)",
			"max([0], key = lambda p: send(p))", "got()", "f = send_cw\nf()", "(send_cw if id else send_ccw)()",
			"(id and send_cw or send_ccw)()", "f = None or send_cw\nf()",
			"for f in [send_cw, send_ccw]:\n    if f == send_cw: f()", "return str(send) + '%s' % recv",
			"{send: 1}[send] and send(0)", "f = None\nif id: f = send_cw\nif f: f()", "if POLL: POLL()",
			"return POLL == None", "def g(f = send_cw): f()\ng(f = send_ccw)", "sent = 0\nreturn sent + 1",
			"def g(recv): return recv == 0 or recv\ng(1)", "recv = lambda p: p\nreturn recv(0) == 0",
			"return [wait for wait in [0, 1] if wait]", "return recv(0) == True", "return recv(0) == recv(1)",
			"return int(recv(0)) == 1", "r = recv(0)\nr = int(r)\nreturn r == 1",
			"r = recv(0)\nr = wait()\nreturn r == 1", "r = recv(0)\nif r: r = 1\nelse: r = 0\nreturn r == 1",
			"r = 0\nwhile r == 0:\n    r = recv(0)\n    r = int(r)", "r = wait()\nif r == 1:\n    r = recv(0)",
			"r = recv(0)\nfor r in [0]:\n    if r == 0: pass", "f = send_cw\nif not f: return\nf()",
			"f = send_cw\ng = f or send_ccw\ng()", "f = None\nif id: f = recv_cw\nif f: f()",
			"def f():\n    if id: return recv\nif f(): pass", "return any([f() for f in [recv_cw]])",
			"return recv(0) in [0, False]", "return wait() == 0",
		},
	} {
		for _, body := range bodies {
			direct := prelude + nodeOf(body)
			for _, content := range []string{direct, "load('b.star', 'node')\n== b.star\n" + direct} {
				got := firstError(content)
				if !strings.Contains(got, want) || want != "no error" && !strings.HasPrefix(got, "cannot load") {
					t.Errorf("%s\ngot %s, want %s", body, got, want)
				}
			}
		}
	}
}

func TestFollowsLoadedAliases(t *testing.T) {
	const library = "\n== b.star\npoll = recv\ndef got(): return poll(0)"
	for body, want := range map[string]string{
		"if poll: pass": uncalled, "return poll(0) == 0": pollNumber, "return got() > 0": pollNumber,
	} {
		if got := firstError("load('b.star', 'poll', 'got')\n" + nodeOf(body) + library); !strings.Contains(got, want) {
			t.Errorf("%s\ngot %s, want %s", body, got, want)
		}
	}
}

func TestRefusesNearMissesOfAProperty(t *testing.T) {
	for head, want := range map[string]string{
		"Always_x(g)":       "always_x",
		"ALWAYS_x(net)":     "always_x",
		"alwaysx(c)":        "always_x",
		"alwaysSafe(c)":     "always_Safe",
		"allways_x(c)":      "always_x",
		"lways_x(c)":        "always_x",
		"alawys_x(c)":       "always_x",
		"_always_x(c)":      "always_x",
		"always_(c)":        "always_NAME",
		"finlly_x(network)": "finally_x",
		"finalyDone(c)":     "finally_Done",
		"final_x(c)":        "finally_x",
		"finlly_x()":        "finally_x",
		"finlly_x(net, v)":  "finally_x",
		"sometime_x(c)":     "sometimes_x",
		"invariant_x(c)":    "always_x",
		"assme(c)":          "assume",
		"stable_x(c)":       "stably_x",
		"eventual_x(net)":   "eventually_x",
		"chances_x(net)":    "chance_x",
		"Pulses(c)":         "pulses",
	} {
		def := "def " + head + ": return False\n"
		for _, content := range []string{
			def + nodeOf("pass"), nodeOf(def + "pass"), "load('b.star', 'node')\n== b.star\n" + def + nodeOf("pass"),
		} {
			if got := firstError(content); !strings.Contains(got, fmt.Sprintf("did you mean %q", want)) {
				t.Errorf("%s\ngot %s, want %s", content, got, want)
			}
		}
	}
	for _, body := range []string{
		"def finally_x(net): return False", "def always_x(): return False", "always_x = lambda c: False",
	} {
		if got := firstError(nodeOf(body)); !strings.Contains(got, "inside another function") {
			t.Errorf("%s\ngot %s", body, got)
		}
	}
}

func TestUnusedFunctions(t *testing.T) {
	const node = "def node(): pass\n"
	for content, want := range map[string]string{
		node + "def safe(net): return True":                                                   "a.star:2: safe",
		node + "def safe(net): return safe(net)":                                              "a.star:2: safe",
		node + "def safe(net): return True\ndef always_x(net): return safe(net)":              "",
		node + "def safe(net): return True\nalways_x = safe":                                  "",
		node + "def final_phase(k): return k > 1":                                             "a.star:2: final_phase",
		node + "def pulse(p): return p":                                                       "a.star:2: pulse",
		node + "def finlly_ok(net): return False\nALL = [finlly_ok]":                          "a.star:2: finlly_ok",
		node + "def agree(net): return False\ndef check(c): return agree(c)":                  "a.star:2: agree",
		node + "def a(net): return True\ndef b(net): return True\nalways_x = a if 1 else b":   "",
		node + "def final_value(x): return x + 1":                                             "a.star:2: final_value",
		node + "def pulse(port): send(port)\ndef final_phase(id): wait()\ndef f(x): pass":     "",
		node + "def final_x(net): return True\ndef always_x(net): return final_x(net)":        "",
		node + "def always_x(net):\n    def safe(net): return False\n    return True":         "a.star:3: safe",
		node + "load('b.star', ok = 'always_x')\n== b.star\ndef always_x(net): return True":   "a.star:2: ok",
		node + "load('b.star', 'always_x')\n== b.star\ndef always_x(net): return True":        "",
		node + "load('b.star', 'K')\n== b.star\nK = 1\ndef always_x(net): return True":        "b.star:2: always_x",
		"load('b.star', 'node')\n== b.star\n" + node + "def always_x(net): return True":       "b.star:2: always_x",
		node + "load('b.star', f = 'node')\n== b.star\n" + node + "def always_x(net): pass\n": "",
	} {
		algorithm, err := FromSource(filesOf(content))
		if err != nil {
			t.Fatalf("%v in\n%s", err, content)
		}
		got, _, _ := strings.Cut(strings.Join(algorithm.Unused, "\n"), " is never used")
		if got != want || len(algorithm.Unused) > 1 {
			t.Errorf("%s\ngot %q, want %q", content, algorithm.Unused, want)
		}
	}
}

func TestAnXorThatLooksLikeAPowerGetsAWarning(t *testing.T) {
	for expression, want := range map[string]int{
		"2^id": 1, "id^2": 1, "id * 2^id - 1": 1, "id^2 + id^3": 1, "-10^id": 1, "(id + 1)^2 * id": 1,
		"id ^ 1": 0, "1 ^ id": 0, "id ^ 0b10": 0, "id ^ id": 0, "2 ** id": 0, "(id % 2) ^ id": 0, "id % 2 ^ 1": 0,
	} {
		warnings := mustLoad(t, nodeOf("return "+expression)).Xors
		if len(warnings) != want || want > 0 && !strings.HasPrefix(warnings[0], "a.star:2: ^ is exclusive or") {
			t.Errorf("%s: got %q, want %d", expression, warnings, want)
		}
	}
}

func TestComparisons(t *testing.T) {
	const symbolAndString = `LEADER or NONLEADER with "LEADER"`
	for test, want := range map[string]string{
		`v.output == "LEADER"`:                        symbolAndString,
		`v.id == 1 and v.output != "LEADER"`:          symbolAndString,
		`v.output in [None, "LEADER"]`:                "LEADER or NONLEADER with a string",
		`"LEADER" not in [v.output]`:                  `"LEADER" with LEADER or NONLEADER`,
		`(v.id, v.output) == (1, "LEADER")`:           "LEADER or NONLEADER with a string",
		`[v.output].count("LEADER")`:                  `"LEADER" with LEADER or NONLEADER`,
		`set([v.output]) != set(["LEADER"])`:          "LEADER or NONLEADER with a string",
		`v.terminated == 1`:                           "True or False with 1",
		`v.inbox == 0`:                                "a list with 0",
		`v.inbox == (0, 0)`:                           "a list with a tuple",
		`v == v.id`:                                   "a node or the network with a number",
		`v.output == LEADER`:                          "",
		`v.input == LEADER`:                           "",
		`v.id == None`:                                "",
		`v.id == 1.5`:                                 "",
		`v.id in []`:                                  "",
		`v.id in ["a", 7]`:                            "",
		`"a" in "bc"`:                                 "",
		`v.output == "LEADER" or v.output == LEADER`:  "",
		`(v.output if v.id == 1 else "a") == "other"`: "",
	} {
		algorithm := mustLoad(t, "claims = []\ndef node():\n    send(1)\n    wait()\n    return LEADER\n"+
			"def always_p(net): return len([v for v in net.nodes if "+test+"]) >= 0")
		check(t, algorithm, 1, 2)
		var got string
		for _, c := range algorithm.Comparisons() {
			got += c.Mismatch
			if c.Line != 6 {
				t.Errorf("%s: a comparison at %v", test, c.Position)
			}
		}
		if (got == "") != (want == "") || !strings.Contains(got, want) {
			t.Errorf("%s: got %q, want %q", test, got, want)
		}
	}
	algorithm := mustLoad(t, nodeOf("return (id > 0) == 1"))
	opening(algorithm, 1)
	if got := algorithm.Comparisons(); len(got) != 1 || !strings.Contains(got[0].Mismatch, "True or False with 1") {
		t.Errorf("node code: got %v", got)
	}
}

func TestNamesAreNormalised(t *testing.T) {
	source := filesOf("load('b.star', 'ﬁve', ﬂag = 'oﬀ')\nclaims = ['ﬁne']\nSUFFIX = 0\nﬁrst = 0\n" +
		"def node():\n    cafe\u0301 = 'ﬁ' # ﬁ's\n    return café, five, flag, first, ＳUFFIX\n" +
		"def ﬁnally_ﬁne(net): return False" +
		"\n== b.star\nfive = 5\noff = 6")
	source.Params = map[string]string{"ﬁrst": "7", "SUFFIX": "8"}
	algorithm, err := FromSource(source)
	if err != nil {
		t.Fatal(err)
	}
	if got, want := string(opening(algorithm, 1).Status().Output), `("ﬁ", 5, 6, 7, 8)`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if got := violated(check(t, algorithm, 1)); len(got) != 1 || got[0] != "fine" {
		t.Errorf("violated: %v, want fine", got)
	}
	for body, want := range map[string]string{
		"ﬃ = 1; ﬃ = nothing": "a.star:2:16:", "ﬃ = 1; ﬃ = $": "a.star:2:16:", "ﬃ = 0; ﬃ = 1 // ﬃ": "a.star:2:18:",
	} {
		if got := firstError(nodeOf(body)); !strings.Contains(got, want) {
			t.Errorf("%s: got %s, want %s", body, got, want)
		}
	}
}
