package checker

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cocheck/cocheck/internal/comparisonwarning"
	"github.com/cocheck/cocheck/internal/testlength"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// methodsForPredicates has every method. A new one is held against the twin by adding it here.
var methodsForPredicates = append(results.Methods(), results.MethodAuto)

// strictOptions makes diagrams take every sweep, and evaluate predicates on sets however small.
func strictOptions(method results.Method, keepGoing bool) tuned {
	return withDiagrams(Options{Method: method, KeepGoing: keepGoing, Strict: true, Workers: 1}, tinyDiagrams(false))
}

// A predicateTwin calls the ordinary predicates on every configuration of every instance.
type predicateTwin struct {
	algorithm *model.Algorithm
	// violating counts the instances on which a property is violated, or fails to evaluate.
	instances, violating int64
	// erred says that a predicate has failed, and vacuous that finally_ had nothing to judge on some instance.
	erred, vacuous bool
	// skippedTemporal says that a temporal predicate was not asked in some configuration, because another of its
	// property had a finding there. A method may ask it all the same while it looks at whole executions.
	skippedTemporal bool
}

func (w *predicateTwin) add(t *testing.T, instance model.Instance) {
	t.Helper()
	space := exploreNaively(w.algorithm, instance, false, 2000)
	if space == nil || space.failed() {
		t.Fatalf("%+v is too large, or a node fails:\n%s", instance, w.algorithm.Files[0].Text)
	}
	net := space.configs[0].Network
	violated := false
	for _, property := range w.algorithm.Claims {
		if property.Bound != nil {
			bound, err := property.Bound(net)
			violated = violated || err != nil || space.stepsToExceed(bound) >= 0
		}
		if w.violates(space, property) {
			violated = true
		}
	}
	w.instances++
	if violated {
		w.violating++
	}
}

// addAssumed adds the instances that the script's assumption accepts.
func (w *predicateTwin) addAssumed(t *testing.T, instances []model.Instance) {
	t.Helper()
	for _, instance := range instances {
		net, err := model.NewNetwork(instance)
		assumed := true
		if err == nil && w.algorithm.Assume != nil {
			assumed, err = w.algorithm.Assume(net)
		}
		if err != nil {
			t.Fatal(err)
		}
		if assumed {
			w.add(t, instance)
		}
	}
}

func (w *predicateTwin) violates(space *naive, p model.Property) bool {
	const never = 1 << 30
	firstError, firstWitness := never, never
	violated, ends := false, false
	for i, c := range space.configs {
		wrong, witness, err := askInOrder(p, c, space.final(i))
		violated = violated || wrong
		if (wrong || err != nil) && p.Finally != nil && (p.Eventually != nil || p.Stably != nil) {
			w.skippedTemporal = true
		}
		ends = ends || space.final(i)
		if err != nil {
			firstError = min(firstError, space.depth[i])
		} else if witness {
			firstWitness = min(firstWitness, space.depth[i])
		}
	}
	w.vacuous = w.vacuous || p.Finally != nil && !ends
	w.erred = w.erred || firstError != never
	// A witness decides a property that has only sometimes_, and errors on later levels do not count.
	errorCounts := firstError != never && (firstError <= firstWitness || p.Finally != nil)
	if violated || errorCounts || p.Sometimes != nil && firstWitness == never {
		return true
	}
	return space.stepsToEndUnmet(p) >= 0 || space.loopsAgainst(p) != ""
}

// askInOrder asks the predicates of a property until one of them finds a violation or fails.
func askInOrder(p model.Property, c *model.Configuration, final bool) (wrong, witness bool, err error) {
	rejectedBy := func(predicate model.Predicate) bool {
		if predicate == nil || wrong || err != nil {
			return false
		}
		var violation *model.Violation
		violation, err = predicate(c)
		return violation != nil
	}
	wrong = rejectedBy(p.Always)
	if final && rejectedBy(p.Finally) {
		wrong = true
	}
	rejectedBy(p.Eventually)
	if rejectedBy(p.Stably) && final {
		wrong = true
	}
	missed := rejectedBy(p.Sometimes)
	return wrong, p.Sometimes != nil && !missed && !wrong, err
}

func (w *predicateTwin) warnings() []string {
	return comparisonwarning.Messages(w.algorithm.Comparisons())
}

func (w *predicateTwin) strictVerdict() results.Verdict {
	switch {
	case w.violating > 0:
		return results.Violated
	case w.vacuous || len(w.warnings()) > 0:
		return results.Inconclusive
	}
	return results.Holds
}

// compare holds a result against the twin. One that stops at a violation has not made every comparison.
func (w *predicateTwin) compare(verdict results.Verdict, warnings []results.Warning, keepGoing bool) error {
	if verdict != w.strictVerdict() {
		return fmt.Errorf("%s with %v, want %s with %q", verdict, warnings, w.strictVerdict(), w.warnings())
	}
	got := comparisonMessages(warnings)
	complete := w.violating == 0 || keepGoing && !w.skippedTemporal
	if complete && !slices.Equal(got, w.warnings()) {
		return fmt.Errorf("the warnings are %q, want %q", got, w.warnings())
	}
	return nil
}

func comparisonMessages(warnings []results.Warning) (messages []string) {
	for _, warning := range warnings {
		if warning.Kind == results.WarningComparison {
			messages = append(messages, warning.Message)
		}
	}
	return messages
}

// kind names what the case tests, to show that the generator covers each.
func (w *predicateTwin) kind() string {
	switch {
	case w.erred:
		return "error"
	case w.violating == 0 && len(w.warnings()) > 0:
		return "warning"
	}
	return string(w.strictVerdict())
}

// graphWithLoops has two nodes, of which the first has an edge to itself.
var graphWithLoops = []model.Edge{{0, 0}, {0, 1}}

func TestEveryMethodAgreesWithTheTwinOnPredicates(t *testing.T) {
	t.Parallel()
	instances := []model.Instance{
		ring(3), ring(2, 1), ring(1, 3, 2), {IDs: []int{3, 2}, Flips: "01"},
		{IDs: []int{2}, Graph: []model.Edge{{0, 0}}}, {IDs: []int{3, 1}, Graph: graphWithLoops},
	}
	met := map[string]int{}
	for seed := range testlength.Cases(100, 2000) {
		random := rand.New(rand.NewPCG(uint64(seed), 4))
		instance := instances[seed%len(instances)]
		text := randomPredicateScript(random, "graph", false)
		twin := &predicateTwin{algorithm: script(t, text)}
		twin.add(t, instance)
		met[twin.kind()]++
		keepGoing := random.IntN(2) == 0
		for _, method := range methodsForPredicates {
			// An algorithm remembers its comparisons, so each method needs a new one.
			got := mustCheck(t, script(t, text), instance, strictOptions(method, keepGoing))
			if err := twin.compare(got.Verdict, got.Warnings, keepGoing); err != nil {
				t.Errorf("seed %d, %s, keep going %v, on %+v: %v\n%s", seed, method, keepGoing, instance, err, text)
			}
			met[string(got.Method)]++
		}
	}
	requireKinds(t, met, "holds", "violated", "warning", "error", "bfs", "symbolic")
}

// sweptInstances lists those of a sweep with distinct IDs, without any symmetry.
func sweptInstances(bounds Bounds, flips bool) (instances []model.Instance) {
	var extend func(ids []int, flipped string)
	extend = func(ids []int, flipped string) {
		if len(ids) >= bounds.MinNodes {
			instances = append(instances, model.Instance{IDs: ids, Flips: flipped, Graph: bounds.Graph})
		}
		for id := 1; id <= bounds.MaxID && len(ids) < bounds.MaxNodes; id++ {
			longer := append(slices.Clip(ids), id)
			switch {
			case slices.Contains(ids, id):
			case flips:
				extend(longer, flipped+"0")
				extend(longer, flipped+"1")
			default:
				extend(longer, "")
			}
		}
	}
	extend(nil, "")
	return instances
}

func TestEveryMethodAgreesWithTheTwinOnPredicatesInSweeps(t *testing.T) {
	t.Parallel()
	families := []struct {
		network string
		bounds  Bounds
	}{
		{"oriented-ring", Bounds{MinNodes: 1, MaxNodes: 3, MaxID: 3}},
		{"oriented-ring", Bounds{MinNodes: 3, MaxNodes: 3, MaxID: 3}},
		{"ring", Bounds{MinNodes: 1, MaxNodes: 2, MaxID: 3}},
		// On a graph with names, one assignment of IDs stands for all if nothing reads them.
		{"graph", Bounds{MinNodes: 2, MaxNodes: 2, MaxID: 3, Graph: graphWithLoops, Names: []string{"a", "b"}}},
	}
	met := map[string]int{}
	for seed := range testlength.Cases(40, 400) {
		random := rand.New(rand.NewPCG(uint64(seed), 5))
		family := families[seed%len(families)]
		text := randomPredicateScript(random, family.network, true)
		twin := &predicateTwin{algorithm: script(t, text)}
		twin.addAssumed(t, sweptInstances(family.bounds, family.network == "ring"))
		met[twin.kind()]++
		keepGoing := random.IntN(2) == 0
		for _, method := range methodsForPredicates {
			got := mustSweep(t, script(t, text), family.bounds, strictOptions(method, keepGoing))
			err := twin.compare(got.Verdict, got.Warnings, keepGoing)
			if keepGoing && (got.Instances != twin.instances || got.Violating != twin.violating) {
				err = fmt.Errorf("%d of %d violate, want %d of %d",
					got.Violating, got.Instances, twin.violating, twin.instances)
			}
			if err != nil {
				t.Errorf("seed %d, %s, keep going %v, on %+v: %v\n%s", seed, method, keepGoing, family, err, text)
			}
			met[string(got.Method)]++
		}
	}
	requireKinds(t, met, "holds", "violated", "warning", "error", "bfs", "symbolic")
}
