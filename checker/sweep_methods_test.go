package checker

import (
	"context"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/cocheck/cocheck/algorithms"
	"github.com/cocheck/cocheck/internal/testlength"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/properties"
	"github.com/cocheck/cocheck/results"
)

// sweepEssence prints what the method must not change in a sweep.
func sweepEssence(s *results.Sweep) string {
	var text strings.Builder
	instance := func(i *model.Instance) string {
		encoded, _ := json.Marshal(i)
		return string(encoded)
	}
	fmt.Fprintln(&text, s.Verdict, s.Stop, s.Graphs, s.Unreached)
	for _, size := range s.Sizes {
		fmt.Fprintln(&text, size.Nodes, size.Instances, size.Violating, size.Inconclusive)
	}
	if s.Counterexample != nil {
		fmt.Fprintln(&text, instance(&s.Counterexample.Instance))
	}
	for _, p := range s.Properties {
		fmt.Fprint(&text, p.Name, " ", p.Status, " ", instance(p.VacuousOn))
		if p.Trace != nil {
			fmt.Fprint(&text, " on ", instance(&p.Trace.Instance))
		}
		text.WriteString("\n")
	}
	return text.String()
}

// randomSweep returns a script and bounds that combine IDs, repeats, flips, inputs, a leader,
// graphs, symmetry, an assumption and a bound. Most nodes behave well, so that few instances fail.
func randomSweep(t *testing.T, seed uint64) (*model.Algorithm, Bounds) {
	r := rand.New(rand.NewPCG(seed, 3))
	pick := func(choices ...string) string { return choices[r.IntN(len(choices))] }
	bounds := Bounds{MaxNodes: 3, MaxID: 3}
	bounds.MinNodes = 1 + r.IntN(3)
	bounds.Duplicates = r.IntN(3) == 0
	bounds.NoSymmetry = r.IntN(8) == 0
	knows := pick("id", "id", "id", "id, input", "input", "id, leader", "input, leader", "input, leader")
	network := pick("ring", "oriented-ring", "oriented-ring", "graph")
	text := fmt.Sprintf("network = %q\nsymmetric = %s\n", network, pick("True", "False"))
	onGraphs := network == "graph"
	if onGraphs {
		bounds.Graphs = "connected"
		bounds.Numberings = pick("all", "one")
	}
	field, key := "v.id", "id"
	if strings.Contains(knows, "input") {
		field, key = "v.input", "input"
		bounds.Duplicates = bounds.Duplicates && knows == "input"
		text += "inputs = [2, 1]\n"
	}
	if key == "input" && strings.Contains(knows, "id") {
		key = "id * input"
	} else if !strings.Contains(knows, "id") && r.IntN(3) == 0 {
		bounds.MaxID = 0
	}
	if bounds.Duplicates {
		bounds.MaxID = min(bounds.MaxID, 2)
	}
	if strings.Contains(knows, "leader") {
		key += " + (1 if leader else 0)"
	}
	claimed := pick("'no-error'", "'termination'", "'quiescence'", "'unique-outcome'",
		"'quiescence', 'no-delivery-after-termination'")
	text += "claims = [" + claimed + "]\n"
	text += "def node(degree, " + knows + "):\n    key = " + key + "\n    a = key % 2\n"
	text += expand(r, "    if key != "+pick("1", "2", "3", "4")+": send($P)\n    while True:\n        ")
	loopBody := pick("$B", "$B", "wait()\nif key == 3: $R\nelse: $R", "if wait() == 1 and key == 2: fail('no')\n$R")
	text += strings.ReplaceAll(expand(r, loopBody), "\n", "\n        ") + "\n"
	text = strings.NewReplacer("id % 2", "key % 2", "return id", "return key").Replace(text)
	if onGraphs {
		text = strings.NewReplacer("send(", "send(min(degree - 1, ", "recv(1)", "recv(degree - 1)").Replace(text)
		text = sendArgument.ReplaceAllString(text, "$0)")
	}
	for i := range r.IntN(3) {
		tense := pick("always", "finally", "sometimes", "eventually", "repeatedly", "stably")
		text += fmt.Sprintf("def %s_p%d(net):\n    return %s([%s or %s == 2 for v in net.nodes])\n",
			tense, i, pick("all", "any"), expand(r, "$Q"), field)
	}
	if r.IntN(3) == 0 {
		text += fmt.Sprintf("def assume(net):\n    return net.n == 3 or sum([%s for v in net.nodes]) %% 3 > 0\n", field)
		text = strings.Replace(text, "net.n == 3 or", pick("net.n == 3 or", "", ""), 1)
	}
	if r.IntN(3) == 0 {
		bound := pick("2 * net.n", "sum(["+field+" for v in net.nodes])", "net.n + net.nodes[0]"+field[1:])
		text += "def pulses(net):\n    return " + bound + "\n"
	}
	return script(t, text), bounds
}

var sendArgument = regexp.MustCompile(`min\(degree - 1, [^)]*`)

// isSmall reports whether a sweep has some instances, and all of them have few configurations.
func isSmall(t *testing.T, algorithm *model.Algorithm, bounds Bounds) bool {
	bare := *algorithm
	bare.Claims = []model.Property{properties.NoError()}
	size, err := Sweep(t.Context(), &bare, bounds, Options{KeepGoing: true, MaxStates: 60})
	if err != nil || size.Inconclusive > 0 {
		return false
	}
	// An instance with a run-time error is not inconclusive, even if the limit has ended its search.
	return size.States == mustSweep(t, &bare, bounds, Options{KeepGoing: true, MaxStates: 300}).States
}

func TestMethodsAgreeOnSweeps(t *testing.T) {
	t.Parallel()
	kinds := []string{"holds", "repeats", "flips", "inputs", "assume", "leader", "graphs", "no IDs", "equivalent IDs"}
	met := map[string]int{}
	for seed := range seedsToMeet(t, met, kinds, 160, 27, 36) {
		algorithm, bounds := randomSweep(t, seed)
		if !isSmall(t, algorithm, bounds) {
			continue
		}
		for _, keepGoing := range []bool{true, false} {
			want := mustSweep(t, algorithm, bounds, Options{KeepGoing: keepGoing, Method: results.MethodBFS})
			options := tuned{Options: Options{KeepGoing: keepGoing, Method: results.MethodSymbolic}}
			options.Workers = 1 + int(seed%3)
			options.Diagrams = tinyDiagrams(seed%32 == 0)
			switch seed % 5 {
			case 0:
				// Predicates then resist all but the smallest sets, so that parts are halved and given back.
				options.Diagrams.Evaluations = 4
				options.Diagrams.ListAtMost = 12
			case 1:
				options.Method = results.MethodAuto
			}
			got := mustSweep(t, algorithm, bounds, options)
			if seed%2 == 0 {
				shards := []int{1, 2, 3, 7}[seed/2%4]
				merged, err := results.Merge(shardsOf(t, algorithm, bounds, options, shards))
				if err != nil {
					t.Fatal(err)
				}
				got = merged
			}
			if sweepEssence(got) != sweepEssence(want) {
				t.Fatalf("seed %d, keep going %v, %+v: diagrams give\n%s\nand the levels\n%s\n%s",
					seed, keepGoing, bounds, sweepEssence(got), sweepEssence(want), algorithm.Files[0].Text)
			}
			if got.Method == results.MethodSymbolic {
				countSweepKinds(met, got)
			}
		}
	}
	requireKinds(t, met, kinds...)
}

// countSweepKinds counts a feature of a sweep only if some instances violate a property and others do not.
func countSweepKinds(met map[string]int, sweep *results.Sweep) {
	if sweep.Verdict == results.Holds {
		met["holds"]++
	}
	if sweep.Violating == 0 || sweep.Violating == sweep.Instances {
		return
	}
	scope := sweep.Scope
	for kind, applies := range map[string]bool{
		"repeats":        scope.Duplicates,
		"flips":          scope.Reflections,
		"inputs":         scope.Inputs != nil,
		"assume":         scope.Assumes,
		"leader":         scope.Leader && scope.Rotations,
		"graphs":         scope.Automorphisms,
		"no IDs":         scope.FixedIDs,
		"equivalent IDs": scope.EquivalentIDs,
	} {
		if applies {
			met[kind]++
		}
	}
}

// Each of these takes a path through the diagrams of a family that random scripts seldom do.
func TestMethodsAgreeOnRareSweeps(t *testing.T) {
	t.Parallel()
	const flipped, none = "network = 'ring'\nclaims = ['no-error']\n", "claims = ['no-error']\n"
	small := Bounds{MaxNodes: 3, MaxID: 3}
	for name, c := range map[string]struct {
		text   string
		bounds Bounds
	}{
		"a flipped node idles while a pulse waits on its other port": {flipped + `def node(id):
    send(0, id % 2)
    while not recv(0):
        if choose([0, 1]) and recv(1):
            return
def finally_served(net):
    return net.n > 1 or net.nodes[0].inbox[1] == 0
def finally_polled(net):
    return all([v.inbox[0] == 0 for v in net.nodes])
`, small},
		"a predicate reads the inbox of a flipped node": {flipped + `def node(id):
    send(0, id % 2)
    wait(0)
def finally_empty(net):
    return all([v.inbox[1] == 0 or v.id == 3 for v in net.nodes])
`, small},
		"a port starves": {`claims = ['termination']
def node(id):
    send_ccw()
    if id == 2:
        send_cw()
    while True:
        if recv_cw():
            send_cw()
        elif recv_ccw():
            return
`, Bounds{MaxNodes: 1, MaxID: 3}},
		"a bound tells rotations apart": {none + `def node(id):
    send_cw(id // 7)
def pulses(net):
    return 0 if net.nodes[1].id == 7 else 1
`, Bounds{MinNodes: 7, MaxNodes: 7, MaxID: 7}},
	} {
		algorithm := script(t, c.text)
		want := mustSweep(t, algorithm, c.bounds, Options{KeepGoing: true, Method: results.MethodBFS})
		options := withDiagrams(Options{KeepGoing: true, Method: results.MethodSymbolic}, tinyDiagrams(false))
		got := mustSweep(t, algorithm, c.bounds, options)
		hasBothVerdicts := want.Violating > 0 && want.Violating < want.Instances
		if sweepEssence(got) != sweepEssence(want) || got.Method != results.MethodSymbolic || !hasBothVerdicts {
			t.Errorf("%s: diagrams give\n%s\nand the levels\n%s", name, sweepEssence(got), sweepEssence(want))
		}
	}
}

func TestMethodsAgreeOnSweepsOfThePaper(t *testing.T) {
	skipIfShort(t)
	t.Parallel()
	for _, algorithm := range algorithms.Builtins()[:4] {
		algorithm.Claims = append(algorithm.Claims, algorithm.Lemmas...)
		distinct := Bounds{MaxNodes: testlength.Cases(3, 4), MaxID: 4}
		for _, bounds := range []Bounds{distinct, {MaxNodes: 3, MaxID: testlength.Cases(2, 3), Duplicates: true}} {
			want := mustSweep(t, algorithm, bounds, Options{KeepGoing: true, Method: results.MethodBFS})
			got := mustSweep(t, algorithm, bounds, Options{KeepGoing: true, Method: results.MethodSymbolic})
			talliesAgree := bounds.Duplicates || got.Tally == want.Tally
			if sweepEssence(got) != sweepEssence(want) || got.Method != results.MethodSymbolic || !talliesAgree {
				t.Errorf("%s: diagrams give %+v\n%s\nand the levels %+v\n%s",
					algorithm.Name, got.Tally, sweepEssence(got), want.Tally, sweepEssence(want))
			}
		}
	}
}

func TestTightMemoryAndWorkersChangeNoSweepByParts(t *testing.T) {
	t.Parallel()
	for instances, bounds := range map[int64]Bounds{
		20160: {MinNodes: 6, MaxNodes: 6, MaxID: 8},
		4096:  {MinNodes: 6, MaxNodes: 6, MaxID: 4, Duplicates: true},
	} {
		want := mustSweep(t, algorithms.Stabilizing(), bounds, Options{KeepGoing: true, Workers: 1})
		if want.Instances != instances || want.Method != results.MethodSymbolic {
			t.Fatal(timeless(t, want))
		}
		for _, options := range []Options{
			{KeepGoing: true, Workers: 3},
			{KeepGoing: true, Workers: 2, Memory: 4 << 20},
		} {
			got := mustSweep(t, algorithms.Stabilizing(), bounds, options)
			got.Method = want.Method // Where memory is short, another method may have done the work.
			if timeless(t, got) != timeless(t, want) {
				t.Errorf("under %+v: got %s, want %s", options, timeless(t, got), timeless(t, want))
			}
		}
	}
}

func TestAStoreRemembersFinishedParts(t *testing.T) {
	t.Parallel()
	for name, bounds := range map[string]Bounds{
		"rings": {MaxNodes: 5, MaxID: 4, Duplicates: true},
		"trees": {MaxNodes: 4, MaxID: 4, Duplicates: true, Graphs: "trees"},
	} {
		algorithm := algorithms.Stabilizing()
		if name == "trees" {
			algorithm = script(t, `
network = "graph"
claims = ["quiescence"]
def node(id):
    send(0, id % 2)
    for _ in range(id):
        wait()
`)
		}
		var starts, limit atomic.Int64
		var interrupt context.CancelFunc
		start := algorithm.Start
		algorithm.Start = func(known model.Knowledge) model.Move {
			if starts.Add(1) == limit.Load() {
				interrupt()
			}
			return start(known)
		}
		options := Options{KeepGoing: true, Workers: 2, Method: results.MethodSymbolic}
		want := mustSweep(t, algorithm, bounds, options)
		// No run gets as far as half the work, so the sweep ends only if the store keeps what each has done.
		limit.Store(starts.Load() / 2)
		options.Store = t.TempDir()
		for run := 1; ; run++ {
			var ctx context.Context
			ctx, interrupt = context.WithCancel(t.Context())
			starts.Store(0)
			got, err := Sweep(ctx, algorithm, bounds, options)
			interrupt()
			if err != nil || run > 20 {
				t.Fatalf("%s, run %d: %v", name, run, err)
			}
			if got.Stop == results.StopInterrupt {
				continue
			}
			if run == 1 || got.Tally != want.Tally || sweepEssence(got) != sweepEssence(want) || want.Violating == 0 {
				t.Errorf("%s, run %d: got %s, want %s", name, run, timeless(t, got), timeless(t, want))
			}
			break
		}
	}
}

func TestShardsOfDifferentMethodsDoNotMerge(t *testing.T) {
	t.Parallel()
	bounds := Bounds{MaxNodes: 6, MaxID: 6}
	byParts := shardsOf(t, algorithms.Stabilizing(), bounds, Options{}, 2)
	byClasses := shardsOf(t, algorithms.Stabilizing(), bounds, Options{Method: results.MethodBFS}, 2)
	_, err := results.Merge([]results.Part{byParts[0], byClasses[1]})
	if err == nil || !strings.Contains(err.Error(), "dealt out") {
		t.Errorf("got %v", err)
	}
}

func TestVariedSweepsCountEachSizeOnce(t *testing.T) {
	t.Parallel()
	load := func(params map[string]string) (*model.Algorithm, error) {
		text := "claims = ['quiescence']\ndef node(id):\n    send_cw(id // " + params["K"] + ")\n    wait()\n"
		return script(t, text), nil
	}
	algorithm, _ := load(map[string]string{"K": "1"})
	constants := []results.Constant{{Name: "K", Values: []string{"3", "4"}}}
	bounds := Bounds{MaxNodes: 5, MaxID: 6, Vary: constants, Load: load}
	want := mustSweep(t, algorithm, bounds, Options{KeepGoing: true, Method: results.MethodBFS})
	got, err := results.Merge(shardsOf(t, algorithm, bounds, Options{KeepGoing: true}, 3))
	if err != nil || sweepEssence(got) != sweepEssence(want) || got.Method != results.MethodSymbolic {
		t.Errorf("got %v and\n%s\nwant\n%s", err, sweepEssence(got), sweepEssence(want))
	}
}

// TestAStoreWithPendingPartsOpens resumes a sweep that was stopped in the middle of a block.
func TestAStoreWithPendingPartsOpens(t *testing.T) {
	t.Parallel()
	fixture := filepath.Join("testdata", "store-1-parts")
	bounds := Bounds{MaxNodes: 5, MaxID: 4, Duplicates: true}
	options := Options{KeepGoing: true, Workers: 1, Method: results.MethodSymbolic}
	var starts atomic.Int64
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	var limit int64
	algorithm := algorithms.Stabilizing()
	start := algorithm.Start
	algorithm.Start = func(known model.Knowledge) model.Move {
		if starts.Add(1) == limit {
			interrupt()
		}
		return start(known)
	}
	want := mustSweep(t, algorithm, bounds, options)
	all := starts.Swap(0)
	if _, err := os.Stat(fixture); err != nil && *addFixtures {
		limit = all * 9 / 10
		options.Store = fixture
		_, _ = Sweep(ctx, algorithm, bounds, options)
	}
	saved, err := os.ReadFile(filepath.Join(fixture, "cocheck-store.json"))
	if err != nil || !strings.Contains(string(saved), `"parts"`) {
		t.Fatalf("the fixture has no parts: %v", err)
	}
	limit = 0
	options.Store = copyOf(t, fixture)
	starts.Store(0)
	got := mustSweep(t, algorithm, bounds, options)
	if got.Tally != want.Tally || sweepEssence(got) != sweepEssence(want) || starts.Load() > all/2 {
		t.Errorf("after %d of %d starts: got %s, want %s", starts.Load(), all, timeless(t, got), timeless(t, want))
	}
}
