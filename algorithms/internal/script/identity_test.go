package script

import (
	"strings"
	"sync"
	"testing"

	"github.com/cocheck/cocheck/model"
)

// Each body runs up to its first wait with ID 1 and with ID 2.
func TestIdentity(t *testing.T) {
	const same, different = true, false
	pick := func(a, b string) string { return "x = " + a + " if id == 1 else " + b + "\nwait()\nreturn str(x)" }
	for body, want := range map[string]bool{
		"wait()\nreturn id":                                      different,
		"x = id\nwait()":                                         same,
		"x = id\nwait()\nx = 1\nreturn x":                        same,
		"x = id\nif wait(): x = 1\nreturn x":                     different,
		"while True: wait()\nreturn id":                          same,
		"if id == 1: x = 0\nwait()\nreturn x":                    different,
		"return id + wait()":                                     different,
		"return [id, wait()]":                                    different,
		"return max(id, wait())":                                 different,
		"(send if id == 1 else orient)(wait())":                  different,
		"for i in range(id): wait()":                             different,
		"for i in [1, 2, 3]:\n    if i == 2 or id == 1: wait()":  different,
		"def f(k):\n    f(k - 1) if k else wait()\nf(id)":        different,
		"def f(): wait()\nif id == 1: f()\nelse: f()":            different,
		"f = lambda: id\nwait()\nreturn f()":                     different,
		"f = lambda: id\nf()\nwait()":                            same,
		"f = lambda x = id: x\nwait()\nreturn f()":               different,
		"def f():\n    x = id\n    wait()\nf()":                  same,
		"x = id\n(lambda: x)()\nwait()\nx = 0\nreturn x":         same,
		"a = []\nb = a if id == 1 else []\nwait()\nreturn a, b":  different,
		"a = [id]\nb = [0] if id == 1 else [0]\nwait()\nfail(b)": same,
		"output(id)\nwait()":                                     different,
		"orient(id - 1)\nwait()":                                 different,
		"wait(id - 1)":                                           different,
		"wait(id - 1, 2 - id)":                                   same,
		"choose([0, id])":                                        different,
		"send(0, id)\nwait()":                                    same,
		"send(0, id)\nwait()\nreturn sent(0)":                    different,
		"send(0, id)\nwait()\nreturn sent_cw()":                  same,
		"if id == 1: return 0\nreturn 0":                         same,
		pick("1", "1.0"):                                         different,
		pick("1", "True"):                                        different,
		pick("0.0", "-0.0"):                                      different,
		pick(`"a"`, `b"a"`):                                      different,
		pick(`"LEADER"`, "LEADER"):                               different,
		pick("[1]", "(1,)"):                                      different,
		pick("[[], 1]", "[[1]]"):                                 different,
		pick("{1: 0, 2: 0}", "{2: 0, 1: 0}"):                     different,
		pick("set([1, 2])", "set([2, 1])"):                       different,
		pick("range(0, 3, 2)", "range(0, 4, 2)"):                 different,
		pick("[].append", "[].extend"):                           different,
		pick("[].append", "[0].append"):                          different,
		pick("FROZEN", "[0]"):                                    different,
		pick("{1: [2]}", "dict([(1, [1 + 1])])"):                 same,
		pick("1 << 80", "(1 << 40) * (1 << 40)"):                 same,
	} {
		algorithm := mustLoad(t, "FROZEN = [0]\n"+nodeOf(body))
		a, b := opening(algorithm, 1), opening(algorithm, 2)
		if failure := a.Status().Failure + b.Status().Failure; failure != "" || (a == b) != want {
			t.Errorf("%s\nthe states are the same: %v, want %v %s", body, a == b, want, failure)
		}
	}
}

// shape lists the states that follow from one, as letters in the order found,
// each with its moves: the port consumed or "-", the ports sent on, the next state.
func shape(first model.State) string {
	states := []model.State{first}
	letters := map[model.State]string{first: "A"}
	var words []string
	for i := 0; i < len(states) && i < 26; i++ {
		words = append(words, letters[states[i]]+":")
		for port := model.NoPort; port < 2; port++ {
			for _, move := range model.MovesOf(states[i], 2, port) {
				if letters[move.Next] == "" {
					letters[move.Next], states = string(rune('A'+len(states))), append(states, move.Next)
				}
				sends := strings.Repeat("<", move.Sent[0]) + strings.Repeat(">", move.Sent[1])
				words = append(words, "-01"[port+1:port+2]+sends+letters[move.Next])
			}
		}
	}
	return strings.Join(words, " ")
}

func TestPolling(t *testing.T) {
	for body, want := range map[string]string{
		"while not recv(0): pass": "A: 0B B:",
		"while True:\n    if recv(0): send(1)\n    if recv(1): send(0)":      "A: 0>A 1<A",
		"while True:\n    for p in [0, 1, 0]:\n        if recv(p): send(p)":  "A: 0<A 1>A",
		"while True:\n    if recv(0): send(0)\n    if recv(0): send(1)":      "A: 0<A 0>A",
		"while True:\n    p = choose([0, 1])\n    if recv(p): send(p)":       "A: 0<A 1>A",
		"odd = False\nwhile not recv(0): odd = not odd":                      "A: 0B B:",
		"while not recv(0): output(1)":                                       "A: -B 0C B: 0D C: D:",
		"while not recv(0):\n    if choose([0, 1]): return 1":                "A: -B 0C B: C:",
		"if not recv(0): wait(0)":                                            "A: 0B B:",
		"if not recv(0): wait(1)":                                            "A: -B 0C B: 1C C:",
		"if recv(0): send(0)\nelse: wait(0)":                                 "A: -B 0<C B: 0C C:",
		"recv(0)\nwhile True: recv(0)":                                       "A: 0A",
		"recv(1)\nwhile True: recv(0)":                                       "A: -B 1B B: 0B",
		"for _ in range(500):\n    if recv(0): return 1":                     "A: -B 0C B: C:",
		"for _ in range(2):\n    if recv(0): return 1\n    send(1)":          "A: ->B 0C B: ->D 0C C: D:",
		"send(choose([0, 1, 1]))":                                            "A: -<B ->B ->B B:",
		"a = []\nchoose([a, []]).append(1)\nreturn len(a)":                   "A: -B -C B: C:",
		"n = 0\nwhile not recv(0):\n    n = min(n + 1, 3)\nreturn min(n, 1)": "A: -B 0C 0D B: 0D C: D:",
		"while True:\n    port = wait()\n    send(1 - port)":                 "A: 0>A 1<A",
		"while not (recv(0) and recv(1)): pass":                              "A: 0B B: -A 1C C:",
	} {
		if got := shape(opening(mustLoad(t, nodeOf(body)), 1)); got != want {
			t.Errorf("%s\ngot  %s\nwant %s", body, got, want)
		}
	}
}

func TestStatesCanBeSharedByGoroutines(t *testing.T) {
	algorithm := mustLoad(t, "PORTS = {0: [1], 1: [0]}\n"+
		nodeOf("while True:\n    for p in PORTS:\n        if recv(p): send(max(PORTS[p], key = abs))"))
	var group sync.WaitGroup
	for range 4 {
		group.Go(func() {
			if got, want := shape(opening(algorithm, 1)), "A: 0>A 1<A"; got != want {
				t.Errorf("got %s, want %s", got, want)
			}
		})
	}
	group.Wait()
}
