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
	return &netFunction{script: s, name: name, function: function, reads: s.fieldsReadBy(function)}, nil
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

// ask calls the function, and has judge turn its result into a number.
func (f *netFunction) ask(net *netValue, judge func(starlark.Value) (int, error)) (int, error) {
	machine := f.script.program.NewMachine(nil)
	result, err := machine.Call(f.function, starlark.Tuple{net}, nil)
	if err != nil {
		return 0, f.script.explain(err)
	}
	answer, cure := judge(result)
	switch {
	case cure == nil:
		return answer, nil
	case result == starlark.None:
		return 0, f.script.explain(vm.Errorf(machine.Position(), "%s returned None; %v on every path", f.name, cure))
	}
	return 0, f.script.explain(vm.Errorf(machine.Position(), "%s returned %s; %v", f.name, vm.Brief(result), cure))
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
	if bound, _ := starlark.AsFloat(result); err != nil || bound < 0 || math.IsInf(bound, 0) {
		return 0, errNotBound
	}
	if bound, fits := whole.Int64(); fits {
		return int(bound), nil
	}
	return math.MaxInt, nil
}

func (f *netFunction) predicate() model.Predicate {
	return stepwise.Predicate(f.judge, f.stepwiseForm(true, truthOf))
}

func (f *netFunction) judge(c *model.Configuration) (*model.Violation, error) {
	net := f.argument(c.Network)
	net.running = true
	net.configuration = c
	truth, err := f.ask(net, truthOf)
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
	return stepwise.Assumption(ordinary, f.stepwiseForm(false, truthOf))
}

func (f *netFunction) bound() func(*model.Network) (int, error) {
	ordinary := func(network *model.Network) (int, error) { return f.ask(f.argument(network), boundOf) }
	return stepwise.Bound(ordinary, f.stepwiseForm(false, boundOf))
}

// formula returns the bound as the script writes it, if that is one line.
func (f *netFunction) formula() string {
	body := f.function.Body()
	if last, ok := body[len(body)-1].(*syntax.ReturnStmt); ok && (len(body) == 1 || len(body) == 2 && vm.Docstring(body) != "") {
		_, formula, _ := strings.Cut(f.script.lineAt(last.Return), "return ")
		formula, _, _ = strings.Cut(formula, "#")
		if formula != "" && syntax.End(last).Line == last.Return.Line {
			return words.Visible(strings.TrimSpace(formula))
		}
	}
	return f.name + "(net)"
}
