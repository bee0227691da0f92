package stepwise

import (
	"runtime"
	"testing"

	"github.com/cocheck/cocheck/model"
)

func acceptAll(*model.Configuration) (*model.Violation, error) { return nil, nil }

func constantForm(result int) Start {
	return func(*model.Network, bool) Evaluation { return Constant(result, nil) }
}

// resultOf returns what the form of a predicate gives, or -1 if it has none.
func resultOf(predicate model.Predicate) int {
	start := Of(predicate)
	if start == nil {
		return -1
	}
	result, _ := start(nil, false).Result()
	return result
}

func wrapped(inner model.Predicate) model.Predicate {
	return func(c *model.Configuration) (*model.Violation, error) { return inner(c) }
}

func TestAFormBelongsToOneFunction(t *testing.T) {
	first := model.Property{Always: Predicate(acceptAll, constantForm(1))}
	second := model.Property{Always: Predicate(acceptAll, constantForm(2))}
	copied := first
	for name, c := range map[string]struct {
		predicate model.Predicate
		want      int
	}{
		"the first":              {first.Always, 1},
		"the second":             {second.Always, 2},
		"a copy":                 {copied.Always, 1},
		"a wrapper":              {wrapped(first.Always), -1},
		"the ordinary predicate": {acceptAll, -1},
		"no predicate":           {nil, -1},
	} {
		if got := resultOf(c.predicate); got != c.want {
			t.Errorf("%s has the form %d, want %d", name, got, c.want)
		}
	}
}

func TestAFunctionDoesNotInheritTheFormOfAFreedOne(t *testing.T) {
	const many = 1000
	kept := Predicate(acceptAll, constantForm(1))
	for range 10 {
		for range many {
			Predicate(acceptAll, constantForm(2))
		}
		runtime.GC()
		// These closures have the size of the freed ones, and so tend to get their addresses.
		for range many {
			if got := resultOf(wrapped(kept)); got != -1 {
				t.Fatalf("a new function has the form %d", got)
			}
		}
	}
	if got := resultOf(kept); got != 1 {
		t.Errorf("the function that was kept has the form %d", got)
	}
}
