package checker

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/cocheck/cocheck/internal/testlength"
	"github.com/cocheck/cocheck/results"
)

// This file tests the kinds of violation that only whole executions show, where they compete with each
// other, with the levels and with errors in predicates. Checks and sweeps must agree under every method.

var exactMethods = []results.Method{results.MethodBFS, results.MethodSymbolic}

// toggler may not stand still, and each of its steps changes x.
const toggler = `claims = []
def node():
    x = 0
    while True:
        recv(0)
        x = 1 - x
`

// waverer may leave x as it is for ever, since a choice is owed nothing.
const waverer = `claims = []
def node():
    x = 0
    while True:
        x = choose([0, 1])
`

// spinner counts round in four steps.
const spinner = `claims = []
def node():
    x = 0
    while True:
        recv(0)
        x = (x + 1) % 4
`

func TestAnIdleEndingMeetsAPredicateInAnyOfItsConfigurations(t *testing.T) {
	t.Parallel()
	const (
		isOne    = "net.nodes[0].local.x == 1"
		bothOne  = "net.nodes[0].local.x == 1 and net.nodes[1].local.x == 1"
		eitherIs = "net.nodes[0].local.x == 1 or net.nodes[1].local.x == 1"
		apart    = "(net.nodes[0].local.x - net.nodes[1].local.x) % 4 == 2"
	)
	for _, c := range []struct {
		node, tense, test string
		nodes             int
		want              results.Verdict
	}{
		{toggler, "eventually", isOne, 1, results.Holds},
		{toggler, "repeatedly", isOne, 1, results.Holds},
		{toggler, "stably", isOne, 1, results.Violated},
		{toggler, "finally", isOne, 1, results.Violated},
		{toggler, "eventually", "net.nodes[0].local.x == 2", 1, results.Violated},
		{waverer, "eventually", isOne, 1, results.Violated},
		{waverer, "repeatedly", isOne, 1, results.Violated},
		// The nodes can take turns, but neither can be left out.
		{toggler, "eventually", bothOne, 2, results.Violated},
		{toggler, "repeatedly", eitherIs, 2, results.Holds},
		// Neither node can go round alone without being opposite the other, but in step they never are.
		{spinner, "eventually", apart, 2, results.Violated},
		{spinner, "repeatedly", apart, 2, results.Violated},
	} {
		algorithm := script(t, fmt.Sprintf("%sdef %s_p(net):\n    return %s\n", c.node, c.tense, c.test))
		for _, method := range exactMethods {
			checked := mustCheck(t, algorithm, upTo(c.nodes), Options{Method: method})
			swept := mustSweep(t, algorithm, Bounds{MinNodes: c.nodes, MaxNodes: c.nodes}, Options{Method: method})
			if checked.Verdict != c.want || swept.Verdict != c.want {
				t.Errorf("%s %s under %s: a check gives %s and a sweep %s, want %s\n%s",
					c.tense, c.test, method, checked.Verdict, swept.Verdict, c.want, c.node)
			}
		}
	}
}

func TestAReplayKnowsThatANodeMayNotStandStill(t *testing.T) {
	t.Parallel()
	outcomes := map[string]results.Outcome{toggler: results.OutcomeClean, waverer: results.OutcomeViolated}
	for node, want := range outcomes {
		algorithm := script(t, node+"def eventually_one(net):\n    return net.nodes[0].local.x == 1\n")
		got, err := ReplaySchedule(algorithm, ring(1), results.Schedule{}, nil)
		if err != nil || got.Outcome != want {
			t.Errorf("got %+v and %v, want %s for\n%s", got, err, want, node)
		}
	}
}

// On one node the last pulse is relayed for ever without changing anything. That is final only while polls are merged.
func TestASecondPassKeepsTheViolationsOfTheFirst(t *testing.T) {
	t.Parallel()
	algorithm := script(t, `claims = []
def node():
    send(0)
    send(1)
    while True:
        if recv(0):
            send(1)
        elif recv(1):
            pass
def finally_never(net):
    return False
def repeatedly_fine(net):
    return True
`)
	for _, method := range exactMethods {
		got := mustSweep(t, algorithm, Bounds{MaxNodes: 1}, Options{Method: method, KeepGoing: true})
		never := outcome(t, got.Properties, "never")
		fine := outcome(t, got.Properties, "fine")
		if never.Status != results.StatusViolated || fine.Status != results.StatusHolds {
			t.Errorf("%s: %s", method, sweepEssence(got))
		}
	}
}

func TestAnErrorInAPredicateViolatesNoErrorOnItsInstancesOfASet(t *testing.T) {
	t.Parallel()
	algorithm := script(t, `claims = []
def node(id):
    send_cw()
    wait_cw()
def finally_x(net):
    return all([6 // (net.nodes[i].id - net.nodes[i - 1].id + 1) != 7 for i in range(net.n)])
`)
	bounds := Bounds{MinNodes: 5, MaxNodes: 5, MaxID: 5}
	got := mustSweep(t, algorithm, bounds, Options{Method: results.MethodSymbolic, KeepGoing: true})
	// Of the 120 rings, 45 have no ID that is followed by the next lower one.
	if got.Violating != 75 || got.Method != results.MethodSymbolic ||
		outcome(t, got.Properties, "x").Status != results.StatusUnknown ||
		outcome(t, got.Properties, "no-error").Status != results.StatusViolated {
		t.Errorf("%s gives %s", got.Method, sweepEssence(got))
	}
}

// randomIdler returns a script whose nodes change a variable while they idle, with claims that read it.
func randomIdler(random *rand.Rand) string {
	text := "claims = ['no-error']\ndef node(id):\n    a = 0\n" + expand(random, "    send($P, $I)\n")
	text += "    while True:\n        " + strings.ReplaceAll(expand(random, "$L"), "\n", "\n        ") + "\n"
	for i := range 3 {
		tense := pick(random, "eventually", "eventually", "repeatedly", "repeatedly", "stably", "finally")
		text += fmt.Sprintf("def %s_p%d(net):\n    return %s\n", tense, i, expand(random, "$V"))
	}
	return text
}

func TestIdlersAgreeWithNaiveTwin(t *testing.T) {
	t.Parallel()
	met := map[string]int{}
	for seed := range uint64(testlength.Cases(60, 600)) {
		random := rand.New(rand.NewPCG(seed, 4))
		algorithm := script(t, randomIdler(random))
		instance := upTo(1 + random.IntN(2))
		twin := exploreNaively(algorithm, instance, false, 100)
		unmerged := exploreNaively(algorithm.Unmerged(), instance, false, 150)
		if twin != nil && unmerged != nil {
			compareCheck(t, algorithm, instance, twin, unmerged, met)
			compareMethods(t, seed, algorithm, instance, met)
		}
	}
	requireKinds(t, met, "holds", "idle ending", "unmet at an ending", "met while idling")
}

// randomRivals returns a script with polling loops or idling, and with claims of every kind, some of which fail.
func randomRivals(random *rand.Rand) string {
	text := "claims = [" + pick(random, "'no-error'", "'no-error'", "'quiescence'", "'unique-outcome'") + "]\n"
	text += "def node(id):\n    a = id % 2\n" + expand(random, "    send($P)\n    send($P, id % 2)\n")
	body := expand(random, pick(random, "$B", "$L", "if recv(0): send(1)\nelif recv(1): $R"))
	text += "    while True:\n        " + strings.ReplaceAll(body, "\n", "\n        ") + "\n"
	for i := range 1 + random.IntN(3) {
		kind := pick(random, "always", "finally", "finally", "sometimes", "eventually", "repeatedly", "stably")
		test := expand(random, pick(random, "$Q", "True", "$Q or v.id == 2", "$E and ($Q)", "$Q or $E"))
		text += fmt.Sprintf("def %s_p%d(net):\n    return all([%s for v in net.nodes])\n", kind, i, test)
	}
	return text
}

func TestSetsOfInstancesAreJudgedLikeEachAlone(t *testing.T) {
	t.Parallel()
	met := map[string]int{}
	for seed := range uint64(testlength.Cases(50, 600)) {
		random := rand.New(rand.NewPCG(seed, 5))
		text := randomRivals(random)
		algorithm := script(t, text)
		bounds := Bounds{MaxNodes: 1 + random.IntN(2), MaxID: 3}
		if !isSmall(t, algorithm, bounds) {
			continue
		}
		compareMethods(t, seed, algorithm, upTo(bounds.MaxNodes), met)
		for _, keepGoing := range []bool{true, false} {
			want := mustSweep(t, algorithm, bounds, Options{KeepGoing: keepGoing, Method: results.MethodBFS})
			options := withDiagrams(Options{KeepGoing: keepGoing, Method: results.MethodSymbolic}, tinyDiagrams(false))
			if seed%3 == 0 {
				// Errors are then too many to confirm one by one.
				options.Diagrams.ListAtMost = 2
			}
			got := mustSweep(t, algorithm, bounds, options)
			if sweepEssence(got) != sweepEssence(want) {
				t.Fatalf("seed %d, keep going %v: diagrams give\n%s\nand the levels\n%s\n%s",
					seed, keepGoing, sweepEssence(got), sweepEssence(want), text)
			}
			if got.Method == results.MethodSymbolic && strings.Contains(sweepEssence(got), "no-error violated") {
				met["error in a set"]++
			}
		}
	}
	requireKinds(t, met, "error in a set")
}

// randomLatecomer returns a script that may idle or loop from the start, but whose final configurations on
// four nodes come only after so many states that the search has been probed.
func randomLatecomer(random *rand.Rand) string {
	start := pick(random,
		"while choose([0, 1]): pass", "while id == 1 and choose([0, 1]): output(choose([0, 1]))", "pass")
	text := "claims = ['termination', 'single-leader', 'unique-outcome']\ndef node(id):\n    " + start + "\n"
	text += "    output(2)\n    for _ in range(7):\n        choose([0])\n"
	text += "    " + pick(random, "return", "return choose([0, 1]) if id == 1 else 0", "wait()") + "\n"
	for i := range 2 {
		kind := pick(random, "finally", "eventually", "repeatedly", "stably")
		const failsInTheEnd = "v.output != None and 1 // (1 - int(v.terminated)) > 0"
		test := expand(random, pick(random, "$Q", "v.output == 5", failsInTheEnd))
		text += fmt.Sprintf("def %s_p%d(net):\n    return all([%s for v in net.nodes])\n", kind, i, test)
	}
	return text
}

func TestProbesChangeNoResult(t *testing.T) {
	t.Parallel()
	for seed := range uint64(testlength.Cases(4, 30)) {
		text := randomLatecomer(rand.New(rand.NewPCG(seed, 6)))
		algorithm := script(t, text)
		for _, keepGoing := range []bool{true, false} {
			want := mustCheck(t, algorithm, upTo(4), Options{KeepGoing: keepGoing, Method: results.MethodBFS})
			got := mustCheck(t, algorithm, upTo(4), Options{KeepGoing: keepGoing, Method: results.MethodSymbolic})
			if essence(t, algorithm, got) != essence(t, algorithm, want) || keepGoing && want.States < 4096 {
				t.Fatalf("seed %d, keep going %v: the diagram gives\n%s\nand the levels\n%s\n%s",
					seed, keepGoing, essence(t, algorithm, got), essence(t, algorithm, want), text)
			}
		}
	}
}

func TestTheLevelsGiveTheRangeOfPulsesOfALargeSpace(t *testing.T) {
	t.Parallel()
	const choosing = "def node():\n    for _ in range(6):\n        send(1, choose([1, 2]))\n"
	const circling = "def node():\n    send(1)\n    while True:\n" +
		"        for _ in range(20):\n            send(1 - wait())\n"
	// No diagram can hold this pile, so the levels have to build their graph after all.
	const piling = choosing + "    send(0, 5000000)\n"
	ranges := map[string]string{
		choosing: "24 48 false", circling: "<nil> <nil> true", piling: "20000024 20000048 false",
	}
	for text, want := range ranges {
		algorithm := script(t, "claims = ['no-error']\n"+text)
		instance := upTo(4)
		if text == circling {
			instance = upTo(9)
		}
		for _, method := range exactMethods {
			got := mustCheck(t, algorithm, instance, Options{Method: method})
			if pulses := pulsesOf(got); pulses != want || got.States < 250_000 {
				t.Errorf("%s: got %s in %d states, want %s", method, pulses, got.States, want)
			}
		}
	}
}
