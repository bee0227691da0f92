package numberings

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/cocheck/cocheck/internal/graphs"
	"github.com/cocheck/cocheck/internal/testlength"
	"github.com/cocheck/cocheck/internal/testscript"
	"github.com/cocheck/cocheck/model"
)

const header = "network = 'graph'\nclaims = ['termination']\n"

func join(t *testing.T, node string, limits Limits) (*model.Algorithm, *Joint) {
	t.Helper()
	algorithm := testscript.Load(t, header+node)
	return algorithm, Join(algorithm, limits, func() {})
}

// behaviour is a naive twin of the tables. It spells what a node shows after each sequence of so many moves, with its
// links on the given ports. It reports false if the node fails on the way.
func behaviour(opening model.Move, ports numbering, steps int) (seen map[string]bool, neverFails bool) {
	seen = map[string]bool{}
	neverFails = true
	var follow func(history string, move model.Move, steps int)
	follow = func(history string, move model.Move, steps int) {
		if s, isJoint := move.Next.(state); isJoint && s.form == undecided && s.status.Failure == "" {
			for _, first := range model.MovesOf(s, len(ports), model.NoPort) {
				follow(history, first, steps)
			}
			return
		}
		status := move.Next.Status()
		if status.Failure != "" {
			neverFails = false
			return
		}
		history += fmt.Sprint(status, model.Stutters(move.Next, len(ports)))
		for _, port := range ports {
			history += fmt.Sprint(move.Sent[port], len(model.MovesOf(move.Next, len(ports), port)) > 0)
		}
		seen[history] = true
		for link := model.NoPort; link < len(ports) && steps > 0; link++ {
			for _, next := range model.MovesOf(move.Next, len(ports), int(ports.portOf(link))) {
				follow(fmt.Sprint(history, " on ", link), next, steps-1)
			}
		}
	}
	follow("", opening, steps)
	return seen, neverFails
}

func TestTheJointAutomatonDoesWhatEachNumberingDoes(t *testing.T) {
	const steps = 3
	met := map[Likeness]int{}
	for round := range testlength.Cases(90, 900) {
		random := rand.New(rand.NewPCG(25, uint64(round)))
		node := testscript.RandomNodeOnGraph(random, round%3)
		limits := Limits{Bytes: 1 << 30, SetDegree: 3 * random.IntN(2), Reactions: 4 << random.IntN(8)}
		limits.ReactionsBesideSets = limits.Reactions
		algorithm, joint := join(t, node, limits)
		known := model.Knowledge{Degree: 2 + random.IntN(2), Leader: random.IntN(2) == 0}
		likeness := joint.Likeness(known)
		met[likeness]++
		together, withSetsGoesOn := behaviour(joint.WithSets.Opening(known), identity(known.Degree), steps)
		alike, alikeGoesOn := behaviour(joint.Alike.Opening(known), identity(known.Degree), steps)
		union := map[string]bool{}
		for _, ports := range permutations(known.Degree) {
			own, neverFails := behaviour(algorithm.Opening(known), ports, steps)
			maps.Copy(union, own)
			if (alikeGoesOn || likeness == Alike) && !maps.Equal(own, alike) {
				t.Fatalf("round %d: the ports %v are not like the others\n%s", round, ports, node)
			}
			if !neverFails && (withSetsGoesOn || alikeGoesOn) {
				t.Fatalf("round %d: the failure under the ports %v is lost\n%s", round, ports, node)
			}
		}
		// A set may take an idle move to itself, which then counts as standing still.
		idles := strings.Contains(node, "while choose") || strings.Contains(node, "and choose")
		if withSetsGoesOn && !idles && !maps.Equal(union, together) {
			t.Fatalf("round %d: got %d behaviours, want %d\n%s", round, len(together), len(union), node)
		}
	}
	if len(met) < 3 {
		t.Errorf("the scripts are too much alike: %v", met)
	}
}

const wave = `def node(leader, degree):
    parent = None if leader else wait()
    others = [port for port in range(degree) if port != parent]
    for port in others:
        send(port)
    for _ in others:
        wait()
    if not leader:
        send(parent)
`

func TestLikeness(t *testing.T) {
	node := func(lines ...string) string { return "def node(degree):\n    " + strings.Join(lines, "\n    ") + "\n" }
	cases := []struct {
		name, node string
		degree     int
		want       Likeness
	}{
		{"the wave", wave, 20, Alike},
		{"a choice of a port", node("send(choose(range(degree)))"), 8, Alike},
		{"polls in turn", node("while True:", "  for p in range(degree):", "    if recv(p): send(p)"), 8, Alike},
		{"a counter", node("n = 0", "while True:", "  n += 1", "  output(n)", "  wait()"), 3, PartlyAlike},
		{"only the rotation is kept", node("send((wait() + 1) % degree)"), 3, PartlyAlike},
		{"only the swap is kept", node("wait()", "send(degree - 1)"), 8, PartlyAlike},
		{"a choice after one port", node("if wait(): choose([0])", "wait()"), 2, PartlyAlike},
		{"a deaf port", node("wait()", "wait(0)"), 2, PartlyAlike},
		{"an end after one port", node("if wait(): return", "choose([0])"), 2, PartlyAlike},
		{"a first pulse on one port", node("send(0)", "wait()"), 8, Unlike},
		{"a comparison that could warn", node("wait()", "output(degree == 'one')"), 3, PartlyAlike},
		{"polls that can starve a port", node(
			"while True:", "  for p in range(degree):", "    if recv(p):", "      send(p)", "      break"), 2, Unlike},
	}
	for _, c := range cases {
		_, joint := join(t, c.node, DefaultLimits(1<<30))
		if got := joint.Likeness(model.Knowledge{Degree: c.degree}); got != c.want {
			t.Errorf("%s: got %d, want %d", c.name, got, c.want)
		}
	}
}

// A fork waits for one pulse. That takes it to a state without any move, which after port 1 has one thing changed.
type fork struct {
	change  string
	reached bool
}

func (f fork) Status() model.Status {
	status := model.Status{Terminated: f.has("terminated"), Oriented: f.has("oriented")}
	if f.has("failed") {
		status.Failure = "failed"
	}
	return status
}

func (f fork) has(change string) bool { return f.reached && f.change == change }

func (f fork) Moves(port int) []model.Move {
	switch {
	case !f.reached && port == 0, port == model.NoPort && f.has("moves by itself"):
		return []model.Move{{Next: fork{reached: true}}}
	case !f.reached && port == 1, port == model.NoPort && f.has("stutters"), port != model.NoPort && f.has("listens"):
		return []model.Move{{Next: fork{f.change, true}}}
	}
	return nil
}

func TestASetBranchesOnAllThatCanBeSeen(t *testing.T) {
	for _, change := range []string{"", "terminated", "oriented", "failed", "moves by itself", "stutters", "listens"} {
		start := func(model.Knowledge) model.Move { return model.MoveTo(fork{change: change}) }
		algorithm := &model.Algorithm{Start: start}
		opening := Join(algorithm, DefaultLimits(1<<30), func() {}).WithSets.Opening(model.Knowledge{Degree: 2})
		if moves := opening.Next.Moves(0); len(moves) != 1+min(len(change), 1) {
			t.Errorf("%q: got %d moves", change, len(moves))
		}
	}
}

// The node behaves alike on all ports, but two of them lead to one state and the third to another.
func TestWithoutARenamingOtherNumberingsMayRunOtherCode(t *testing.T) {
	const node = "def node(degree):\n    first = wait() == 0\n    wait()\n    if first:\n        x = degree == %s\n"
	skipsCode := false
	joint := Join(testscript.Load(t, header+fmt.Sprintf(node, "1")), DefaultLimits(1<<30), func() { skipsCode = true })
	known := model.Knowledge{Degree: 8}
	joint.Alike.Opening(known).Next.Moves(1)
	if joint.Likeness(known) != Alike || !skipsCode {
		t.Errorf("the likeness is %d, and skipsCode %t", joint.Likeness(known), skipsCode)
	}
	_, warns := join(t, fmt.Sprintf(node, "'one'"), DefaultLimits(1<<30))
	if warns.Likeness(known) != Unlike {
		t.Error("a comparison that only some numberings make would be lost")
	}
}

func TestATableThatOutgrowsItsMemoryFails(t *testing.T) {
	limits := DefaultLimits(1 << 12)
	limits.ReactionsBesideSets = 4
	_, joint := join(t, "def node():\n    n = 0\n    while True:\n        n += wait() + 1\n", limits)
	at := joint.WithSets.Opening(model.Knowledge{Degree: 2}).Next
	for range 100 {
		if at.Status().Failure != "" {
			return
		}
		at = at.Moves(0)[0].Next
	}
	t.Error("the table still grows")
}

func TestPermutationsAreAllThereAre(t *testing.T) {
	for degree := 1; degree <= DefaultLimits(0).SetDegree; degree++ {
		star := graphs.Graph{Nodes: degree + 1}
		for leaf := range degree {
			star.Edges = append(star.Edges, model.Edge{0, leaf + 1})
		}
		distinct := map[string]bool{}
		for _, ports := range permutations(degree) {
			distinct[fmt.Sprint(ports)] = true
		}
		if want := star.CountNumberings().Int64(); int64(len(distinct)) != want {
			t.Errorf("degree %d has %d numberings, want %d", degree, len(distinct), want)
		}
	}
}
