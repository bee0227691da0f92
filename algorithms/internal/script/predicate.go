package script

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"github.com/cocheck/cocheck/algorithms/internal/vm"
	"github.com/cocheck/cocheck/internal/stepwise"
	"github.com/cocheck/cocheck/internal/words"
	"github.com/cocheck/cocheck/model"
)

// A netFunction is a top-level function of net.
type netFunction struct {
	script   *script
	name     string
	function *vm.Function
	reads    fieldSet
	// subjects has what the function can test for equality.
	subjects vm.Subjects
	// withImages says that a sweep lets the network stand for its [images], so that their comparisons count too.
	withImages bool
	// answers is set in some predicates.
	answers *answers
}

// netFunction returns the function with that name, or nil if there is none.
func (s *script) netFunction(name string) (*netFunction, error) {
	global, ok := s.main.Lookup(name)
	if !ok {
		return nil, nil
	}
	function, ok := global.Value.(*vm.Function)
	if !ok || !takesOneArgument(function) {
		return nil, vm.Errorf(global.Pos, "%s must be a function of one argument; write def %[1]s(net):", name)
	}
	s.netFunctions[name] = function
	return &netFunction{
		script: s, name: name, function: function,
		reads: s.fieldsReadBy(function), subjects: s.reachOf(function).Subjects(),
	}, nil
}

func takesOneArgument(function *vm.Function) bool {
	params := function.Parameters()
	isRequired := func(param vm.Parameter) bool { return !param.Optional }
	return len(params) > 0 && !slices.ContainsFunc(params[1:], isRequired)
}

// addTo makes the function the part of a property that a prefix such as "always" names.
func (f *netFunction) addTo(property *model.Property, prefix string) {
	parts := map[string]*model.Predicate{
		"always": &property.Always, "finally": &property.Finally, "sometimes": &property.Sometimes,
		"eventually": &property.Eventually, "repeatedly": &property.Repeatedly, "stably": &property.Stably,
	}
	*parts[prefix] = f.predicate()
	if property.Summary != "" {
		property.Summary += ", and "
	}
	property.Summary += f.name + "(net) is true " + quantifiers[prefix]
	property.ReadsTotals = property.ReadsTotals || f.reads.totals
	property.ReadsStatusOnly = property.ReadsStatusOnly && f.reads.statusOnly()
}

func (f *netFunction) chance(name string, symmetry model.Symmetry) model.Chance {
	return model.Chance{
		Name:        name,
		Summary:     cmp.Or(words.Visible(f.meaning()), f.name+"(net) is true "+quantifiers[chancePrefix]),
		Event:       f.predicate(),
		ReadsTotals: f.reads.totals,
		Symmetry:    symmetry,
	}
}

// meaning returns the first line of the function's docstring, or "".
func (f *netFunction) meaning() string { return firstLine(vm.Docstring(f.function.Body())) }

// argument returns the value of net for a network that is not running.
func (f *netFunction) argument(network *model.Network) *netValue {
	return &netValue{network: network, readable: f.reads, watched: f.script.watched}
}

// An interpretation turns what a function returns into a number, or says what it should have returned.
type interpretation func(result starlark.Value) (int, error)

// ask calls the function, and interprets its result.
func (f *netFunction) ask(net *netValue, interpret interpretation) (int, error) {
	machine := f.script.program.NewMachine(nil)
	result, err := machine.Call(f.function, starlark.Tuple{net}, nil)
	f.compareOnImages(net)
	if err != nil {
		return 0, f.script.explain(err)
	}
	answer, cure := interpret(result)
	switch {
	case cure == nil:
		return answer, nil
	case result == starlark.None:
		err = vm.Errorf(machine.Position(), "%s returned None; %v on every path", f.name, cure)
	default:
		err = vm.Errorf(machine.Position(), "%s returned %s; %v", f.name, vm.Brief(result), cure)
	}
	return 0, f.script.explain(err)
}

var (
	errNotTruth = errors.New("return True or False")
	errNotBound = errors.New("return a number of pulses, 0 or more")
)

// truthOf refuses lists and the like: one that lacks its all() would be true whatever it holds.
func truthOf(result starlark.Value) (int, error) {
	switch {
	case result.Type() != "bool" && result.Type() != "int":
		return 0, errNotTruth
	case bool(result.Truth()):
		return 1, nil
	}
	return 0, nil
}

func boundOf(result starlark.Value) (int, error) {
	whole, err := starlark.NumberToInt(result)
	number, _ := starlark.AsFloat(result)
	if err != nil || number < 0 || math.IsInf(number, 0) {
		return 0, errNotBound
	}
	if bound, fits := whole.Int64(); fits {
		return int(bound), nil
	}
	return math.MaxInt, nil
}

func (f *netFunction) predicate() model.Predicate {
	remembering := *f
	remembering.answers = f.newAnswers()
	predicate := withPromises(f, stepwise.Predicate(remembering.judge, f.stepwiseForm(true, truthOf)))
	return stepwise.OfScript(predicate, f.subjects.Settled, f.includingImages().predicate)
}

func (f *netFunction) judge(c *model.Configuration) (*model.Violation, error) {
	truth, err := f.truthIn(c)
	if truth == 1 || err != nil {
		return nil, err
	}
	message := f.name + "(net) is false"
	if meaning := f.meaning(); meaning != "" {
		message += ": " + strconv.Quote(meaning)
	}
	return &model.Violation{Message: message}, nil
}

func (f *netFunction) assumption() func(*model.Network) (bool, error) {
	ordinary := func(network *model.Network) (bool, error) {
		truth, err := f.ask(f.argument(network), truthOf)
		return truth == 1, err
	}
	assumption := withPromises(f, stepwise.Assumption(ordinary, f.stepwiseForm(false, truthOf)))
	return stepwise.OfScript(assumption, f.subjects.Settled, f.includingImages().assumption)
}

func (f *netFunction) bound() func(*model.Network) (int, error) {
	ordinary := func(network *model.Network) (int, error) { return f.ask(f.argument(network), boundOf) }
	return withPromises(f, stepwise.Bound(ordinary, f.stepwiseForm(false, boundOf)))
}

// formula returns the bound as the script writes it, if the function is one return statement on one line.
func (f *netFunction) formula() string {
	fallback := f.name + "(net)"
	body := f.function.Body()
	if vm.Docstring(body) != "" {
		body = body[1:]
	}
	if len(body) != 1 {
		return fallback
	}
	only, isReturn := body[0].(*syntax.ReturnStmt)
	if !isReturn || syntax.End(only).Line != only.Return.Line {
		return fallback
	}
	_, formula, _ := strings.Cut(f.script.lineAt(only.Return), "return ")
	formula, _, _ = strings.Cut(formula, "#")
	if formula == "" {
		return fallback
	}
	return words.Visible(strings.TrimSpace(formula))
}
