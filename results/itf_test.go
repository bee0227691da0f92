package results_test

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/cocheck/cocheck/algorithms"
	"github.com/cocheck/cocheck/checker"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// decodeITF turns maps into Go maps and big integers into "#" and their digits.
func decodeITF(t *testing.T, expression any) any {
	t.Helper()
	if _, isNumber := expression.(float64); isNumber {
		t.Fatalf("%v is not a #bigint", expression)
	}
	object, isObject := expression.(map[string]any)
	if !isObject {
		return expression
	}
	if digits, isInteger := object["#bigint"].(string); isInteger {
		return "#" + digits
	}
	decoded := map[any]any{}
	for _, pair := range object["#map"].([]any) {
		decoded[decodeITF(t, pair.([]any)[0])] = decodeITF(t, pair.([]any)[1])
	}
	return decoded
}

func TestITFHasTheConfigurationsOfTheModel(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	big := func(n any) any { return fmt.Sprint("#", n) }
	for seed := range uint64(30) {
		var instance model.Instance
		for range 1 + random.IntN(4) {
			instance.IDs = append(instance.IDs, 1+random.IntN(4))
			instance.Flips += fmt.Sprint(random.IntN(2))
		}
		algorithm := algorithms.Renaming()
		replay, err := checker.Simulate(t.Context(), algorithm, instance, checker.Simulation{Seed: seed})
		if err != nil {
			t.Fatal(err)
		}
		net, _ := model.NewNetwork(instance)
		now := model.Initial(algorithm, net)
		steps := replay.Trace.Schedule().Steps
		states := parsed(t, written(t, results.WriteITF, replay.Trace))["states"].([]any)
		if len(states) != len(steps)+1 {
			t.Fatalf("%d states for %d steps", len(states), len(steps))
		}
		for i, state := range states {
			if i > 0 {
				if _, err := now.Apply(steps[i-1]); err != nil {
					t.Fatal(err)
				}
			}
			want := map[string]map[any]any{"inbox": {}, "var_rho1": {}, "output": {}}
			for v, node := range now.Nodes {
				want["inbox"][big(v)] = map[any]any{big(0): big(node.Inbox[0]), big(1): big(node.Inbox[1])}
				want["var_rho1"][big(v)] = big(model.VariablesOf(node.State)[1].Value)
				if node.Output != model.Undecided {
					want["output"][big(v)] = string(node.Output)
				}
			}
			for name, value := range want {
				if got := decodeITF(t, state.(map[string]any)[name]); !reflect.DeepEqual(got, value) {
					t.Fatalf("%v, state %d: %s is %v, want %v", instance, i, name, got, value)
				}
			}
		}
	}
}

func TestITFNamesAndTypesEveryVariable(t *testing.T) {
	trace := results.TraceOf(fixture(t, "check-lasso"))
	trace.Steps[0].Variables = []model.Variable{
		{Name: "f.n", Value: "-7"}, {Name: "f.n", Value: "True"}, {Name: "f_n", Value: "1"},
	}
	trace.Steps[1].Variables = []model.Variable{
		{Name: "f.n", Value: "123456789012345678901234567890"}, {Name: "f_n", Value: "None"},
	}
	document := parsed(t, written(t, results.WriteITF, trace))
	types := document["#meta"].(map[string]any)["varTypes"].(map[string]any)
	wantTypes := map[string]string{"var_f_n": "(Int -> Int)", "var2_f_n": "(Int -> Bool)", "var3_f_n": "(Int -> Str)"}
	for name, want := range wantTypes {
		if types[name] != want || !slices.Contains(document["vars"].([]any), any(name)) {
			t.Errorf("%s has type %v, want %s", name, types[name], want)
		}
	}
	for _, state := range document["states"].([]any) {
		for name := range types {
			if decodeITF(t, state.(map[string]any)[name]) == nil {
				t.Errorf("a state lacks %s", name)
			}
		}
	}
	if document["loop"] != float64(*trace.Loop) {
		t.Errorf("loop is %v, want %d", document["loop"], *trace.Loop)
	}
}
