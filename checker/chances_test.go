package checker

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/cocheck/cocheck/internal/testlength"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

const firstOutputIsOne = "def chance_one(net):\n    return net.nodes[0].output == 1\n"

func TestKnownProbabilities(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct{ body, least, greatest string }{
		"the first draw of a polling loop counts": {`
    while choose([True, False]):
        recv(0)
        if choose([True, False]):
            return 0
    return 1`, "2/3", "2/3"},
		"a poll that the scheduler lets succeed wins in the end": {`
    send(1)
    while recv(0):
        if all(choose([True, False]) for _ in range(54)):
            return 1
        send(1)
    return choose([0, 1])`, "1/2", "1"},
		"a loop is left, though more rarely than a float can say": {`
    while not all(choose([True, False]) for _ in range(1100)):
        pass
    return 1`, "1", "1"},
		"two rare ways out of a loop": {`
    while True:
        if all(choose([True, False]) for _ in range(60)):
            return 1
        if all(choose([True, False]) for _ in range(60)):
            return 0`, "1152921504606846976/2305843009213693951", "1152921504606846976/2305843009213693951"},
		"a pulse that is passed on for ever is no ending": {`
    output(1)
    send(1)
    while True:
        wait(0)
        send(1)`, "0", "0"},
		"a loop that only polls is an ending": {`
    output(choose([0, 1, 1]))
    while True:
        recv(0)`, "2/3", "2/3"},
		"a draw that changes nothing is repeated": {`
    while True:
        drawn = choose([0, 1, 1, 2, 2, 2, 2])
        if drawn != 2:
            return drawn`, "2/3", "2/3"},
	} {
		algorithm := script(t, "claims = []\ndef node():"+c.body+"\n"+firstOutputIsOne)
		least, _ := new(big.Rat).SetString(c.least)
		greatest, _ := new(big.Rat).SetString(c.greatest)
		for _, method := range []results.Method{results.MethodBFS, results.MethodSymbolic} {
			got := mustCheck(t, algorithm, ring(1), Options{Method: method})
			if len(got.Chances) != 1 || !hasRange(got.Chances[0], least, greatest) {
				t.Errorf("%s, under %s: got %+v, want %s to %s", name, method, got.Chances, c.least, c.greatest)
			}
		}
	}
}

// The search for probabilities starts at the draw, and a trace at the poll.
func TestAnErrorInAnEventHasATraceThatReplays(t *testing.T) {
	t.Parallel()
	algorithm := script(t, `claims = []
def node():
    while choose([True, False]):
        recv(0)
    return 0
def chance_broken(net):
    return 1 // net.nodes[0].output == 1
`)
	got := mustCheck(t, algorithm, ring(1), Options{Method: results.MethodBFS})
	replay, err := Replay(algorithm, outcome(t, got.Properties, "no-error").Trace)
	if err != nil || replay.Outcome != results.OutcomeViolated {
		t.Errorf("got %+v, %v", replay, err)
	}
}

// A flowchart is a node's program, which can be printed as a script and can also be run as it stands.
// The twin runs it, and so shares nothing with the way in which scripts merge their polls.
type flowchart struct {
	boxes []box
	// starts has the first box for each ID, and the port that the node sends on first.
	starts []arrow
}

// A box is one place at which a node pauses or returns.
type box struct {
	// call is "recv", "wait", "choose" or "return", and argument the port or the value that is returned.
	call     string
	argument int
	// A recv follows the first arrow after a pulse and else the second. A choose follows any.
	arrows []arrow
}

// An arrow leads to a box. It sends on a port unless that is NoPort, and sets the output unless that is 0.
type arrow struct{ to, port, output int }

func randomFlowchart(random *rand.Rand) *flowchart {
	size := 3 + random.IntN(4)
	silent := func() arrow { return arrow{to: random.IntN(size + 2), port: model.NoPort} }
	// Only a pulse leads to a send or an output, so the node is event-driven and the pulses stay few.
	afterPulse := func() arrow { return arrow{random.IntN(size + 2), random.IntN(3) - 1, random.IntN(3)} }
	chart := &flowchart{}
	for range size {
		added := box{call: []string{"recv", "recv", "choose", "choose", "choose", "wait"}[random.IntN(6)]}
		switch added.call {
		case "recv":
			added.arrows = []arrow{afterPulse(), silent()}
		case "wait":
			added.arrows = []arrow{afterPulse()}
		default:
			for range 2 + random.IntN(3) {
				added.arrows = append(added.arrows, silent())
			}
		}
		added.argument = random.IntN(2)
		chart.boxes = append(chart.boxes, added)
	}
	chart.boxes = append(chart.boxes, box{call: "return", argument: 1}, box{call: "return", argument: 2})
	for range 2 {
		chart.starts = append(chart.starts, arrow{random.IntN(size), random.IntN(3) - 1, random.IntN(2)})
	}
	return chart
}

func (a arrow) statements() string {
	text := fmt.Sprintf("at = %d", a.to)
	if a.port != model.NoPort {
		text += fmt.Sprintf("; send(%d)", a.port)
	}
	if a.output != 0 {
		text += fmt.Sprintf("; output(%d)", a.output)
	}
	return text
}

func (f *flowchart) script() string {
	var text strings.Builder
	line := func(depth int, format string, args ...any) {
		fmt.Fprintf(&text, strings.Repeat("    ", depth)+format+"\n", args...)
	}
	line(0, "claims = []\ndef node(id):")
	line(1, "if id == 1: %s", f.starts[0].statements())
	line(1, "else: %s", f.starts[1].statements())
	line(1, "while True:")
	for i, b := range f.boxes {
		line(2, "if at == %d:", i)
		switch b.call {
		case "recv":
			line(3, "if recv(%d): %s", b.argument, b.arrows[0].statements())
			line(3, "else: %s", b.arrows[1].statements())
		case "wait":
			line(3, "wait(%d); %s", b.argument, b.arrows[0].statements())
		case "choose":
			var targets []string
			for _, a := range b.arrows {
				targets = append(targets, fmt.Sprint(a.to))
			}
			line(3, "at = choose([%s])", strings.Join(targets, ", "))
		default:
			line(3, "return %d", b.argument)
		}
	}
	return text.String() + firstOutputIsOne
}

// A flowchartState is a node in one box.
type flowchartState struct {
	// The chart is behind a pointer so that states can be compared.
	chart      *flowchart
	at, output int
	// odd changes with each draw that stays in its box, so that the model leaves no draw out.
	odd bool
}

func (s flowchartState) Status() model.Status {
	if b := s.chart.boxes[s.at]; b.call == "return" {
		return model.Status{Terminated: true, Output: model.Int(b.argument)}
	}
	return model.Status{Output: model.Int(s.output)}
}

func (s flowchartState) follow(a arrow) model.Move {
	next := flowchartState{chart: s.chart, at: a.to, output: s.output}
	next.odd = a.to == s.at && s.chart.boxes[s.at].call == "choose" && !s.odd
	if a.output != 0 {
		next.output = a.output
	}
	if a.port == model.NoPort {
		return model.MoveTo(next)
	}
	return model.MoveTo(next, a.port)
}

func (s flowchartState) Moves(port int) (moves []model.Move) {
	var arrows []arrow
	switch b := s.chart.boxes[s.at]; {
	case b.call == "choose" && port == model.NoPort:
		arrows = b.arrows
	case b.call == "recv" && port == model.NoPort:
		arrows = b.arrows[1:]
	case (b.call == "recv" || b.call == "wait") && port == b.argument:
		arrows = b.arrows[:1]
	}
	for _, a := range arrows {
		moves = append(moves, s.follow(a))
	}
	return moves
}

func TestScriptsHaveTheExactProbabilitiesOfTheirFlowcharts(t *testing.T) {
	t.Parallel()
	event := model.Chance{Occurs: func(c *model.Configuration) bool { return c.Nodes[0].Output == model.Int(1) }}
	met := map[string]int{}
	for seed := range uint64(testlength.Cases(400, 10_000)) {
		random := rand.New(rand.NewPCG(seed, 7))
		chart := randomFlowchart(random)
		instance := ring([]int{1, 2}[:1+random.IntN(2)]...)
		direct := &model.Algorithm{Start: func(known model.Knowledge) model.Move {
			return flowchartState{chart: chart}.follow(chart.starts[known.ID-1])
		}}
		twin := exploreNaively(direct, instance, false, 120)
		if twin == nil {
			continue
		}
		least, greatest := twin.chance(event)
		got := mustCheck(t, script(t, chart.script()), instance, Options{Method: results.MethodBFS, Workers: 1})
		if len(got.Chances) != 1 || !hasRange(got.Chances[0], least, greatest) {
			t.Fatalf("seed %d on %v: got %+v, want %v to %v\n%s",
				seed, instance.IDs, got.Chances, least, greatest, chart.script())
		}
		if least.Cmp(greatest) != 0 && !least.IsInt() && !greatest.IsInt() {
			met["depends on the schedule"]++
		}
		if twin.hasFairCycle() && !least.IsInt() {
			met["may not end"]++
		}
		if slices.Contains(twin.ends, true) && !greatest.IsInt() {
			met["may end idly"]++
		}
	}
	requireKinds(t, met, "depends on the schedule", "may not end", "may end idly")
}
