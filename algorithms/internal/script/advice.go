package script

import (
	"errors"
	"fmt"
	"slices"

	"go.starlark.net/starlark"

	"github.com/cocheck/cocheck/algorithms/internal/vm"
	"github.com/cocheck/cocheck/model"
)

// adviceName is both the parameter of node and the function of net that gives its value.
const adviceName = "advice"

// readAdvice reads advice(net), if node asks for advice. In any other script, the name has no special meaning.
func (s *script) readAdvice(algorithm *model.Algorithm) error {
	params := s.node.Parameters()
	i := slices.IndexFunc(params, func(param vm.Parameter) bool { return param.Name == adviceName && !param.Optional })
	if i < 0 {
		return nil
	}
	function, err := s.netFunction(adviceName)
	if err != nil {
		return err
	}
	if function == nil {
		return vm.Errorf(params[i].Pos, "node has the parameter advice, but nothing gives it a value; "+
			"write def advice(net): and return a list with one value for each node")
	}
	algorithm.Advice = function.advice
	algorithm.NeedsInput = algorithm.NeedsInput || s.adviceReads("input")
	return nil
}

// adviceReads reports whether the script has advice that reads a field of the nodes.
func (s *script) adviceReads(field string) bool {
	function := s.netFunctions[adviceName]
	return function != nil && readsField(s.reachOf(function), field)
}

// advice calls the function, and returns each node's value as text. So no node shares a list with another.
func (f *netFunction) advice(network *model.Network) ([]model.Value, error) {
	var advice []model.Value
	_, err := f.ask(f.argument(network), func(result starlark.Value) (_ int, cure error) {
		advice, cure = adviceOf(result, network.Size())
		return 0, cure
	})
	return advice, err
}

var errNotAdvice = errors.New("return a list with one value for each node")

func adviceOf(result starlark.Value, nodes int) ([]model.Value, error) {
	list, isSequence := result.(starlark.Sequence)
	if !isSequence || !slices.Contains([]string{"list", "tuple", "range"}, result.Type()) {
		return nil, errNotAdvice
	}
	if list.Len() != nodes {
		return nil, fmt.Errorf("its length is %d, but net.n is %d: %w", list.Len(), nodes, errNotAdvice)
	}
	advice := make([]model.Value, 0, nodes)
	for item := range starlark.Elements(list) {
		value, err := formatAs(fmt.Sprintf("the advice for node %d", len(advice)), item)
		if err != nil {
			return nil, err
		}
		advice = append(advice, value)
	}
	return advice, nil
}

// adviceValue returns the argument for the parameter advice.
func adviceValue(advice model.Value) (starlark.Value, error) {
	value, err := parseValue(string(advice))
	if err != nil {
		return nil, fmt.Errorf("the node was given %.40q as advice, which is not a value as a script writes it", advice)
	}
	return value, nil
}

// seemsToGiveAdvice reports whether the script defines advice(net) and never mentions it.
func (s *script) seemsToGiveAdvice() bool {
	global, isDefined := s.main.Lookup(adviceName)
	function, isFunction := global.Value.(*vm.Function)
	if !isDefined || !isFunction || global.Used {
		return false
	}
	return takesOneArgument(function) && function.Parameters()[0].Name == "net"
}
