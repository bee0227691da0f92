package script

import (
	"slices"
	"sync"

	"go.starlark.net/starlark"

	"github.com/cocheck/cocheck/algorithms/internal/vm"
	"github.com/cocheck/cocheck/internal/words"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/model/text"
)

// maxListed limits the length of a top-level list such as inputs.
const maxListed = 1000

// declare reads the top-level names that have a meaning.
func (s *script) declare() (*model.Algorithm, error) {
	algorithm := &model.Algorithm{Source: s.source, Summary: words.Visible(s.summary), Topology: model.OrientedRing}
	readers := []func(*model.Algorithm) error{
		s.readNode, s.readAdvice, s.readNetwork, s.readInputs, s.readSymmetry, s.readClaims, s.readLemmas,
		s.inferReads,
	}
	for _, read := range readers {
		if err := read(algorithm); err != nil {
			return nil, err
		}
	}
	algorithm.Comparisons = s.comparisons
	return algorithm, nil
}

func (s *script) comparisons() []model.Comparison {
	var all []model.Comparison
	for _, c := range s.program.Comparisons() {
		if c.Mismatch != "" {
			c.Mismatch = "this line compares " + c.Mismatch + ", which can never be equal"
		}
		position := s.position(c.Line.File, c.Line.Number)
		mismatch := words.Visible(c.Mismatch)
		all = append(all, model.Comparison{Position: position, Mismatch: mismatch, Subject: c.Subject})
	}
	return all
}

func (s *script) readNode(algorithm *model.Algorithm) error {
	global, ok := s.main.Lookup("node")
	if !ok {
		return vm.Errorf(s.beginning(),
			"the script defines no node function; write def node(id): with what each node runs")
	}
	node, ok := global.Value.(*vm.Function)
	if !ok {
		return vm.Errorf(global.Pos, "node is %s, not a function; write def node(id):", vm.Brief(global.Value))
	}
	for _, param := range node.Parameters() {
		if !param.Optional && !slices.Contains(knowledgeNames, param.Name) {
			return unknowable(param)
		}
		algorithm.NeedsDistinctIDs = algorithm.NeedsDistinctIDs || param.Name == "id"
		algorithm.NeedsInput = algorithm.NeedsInput || param.Name == "input" && !param.Optional
		algorithm.NeedsLeader = algorithm.NeedsLeader || param.Name == "leader" && !param.Optional
	}
	s.node = node
	reach := vm.ReachOf(node)
	s.counted = countersIn(reach)
	for p, mentioned := range s.counted {
		s.everPolls = s.everPolls || mentioned && p.action == polls
	}
	algorithm.Start = s.startFunction()
	algorithm.Unreached = func() (positions []model.Position) {
		for _, line := range reach.Unreached() {
			positions = append(positions, s.position(line.File, line.Number))
		}
		return positions
	}
	return nil
}

// startFunction returns the algorithm's Start. All nodes of one degree get the same automaton from it.
func (s *script) startFunction() func(model.Knowledge) model.Move {
	var automata sync.Map
	return func(known model.Knowledge) model.Move {
		shared, ok := automata.Load(known.Degree)
		if !ok {
			fresh := &automaton{script: s, degree: known.Degree, counters: s.counted.of(known.Degree)}
			shared, _ = automata.LoadOrStore(known.Degree, fresh)
		}
		return shared.(*automaton).start(s.node, known).move()
	}
}

// unknowable returns the error for a parameter of node that names nothing that a node can know.
func unknowable(param vm.Parameter) error {
	suggestion := text.Suggest(param.Name, knowledgeNames)
	return vm.Errorf(param.Pos, "a node cannot know %s%s; its parameters are among %s, "+
		"and anything else is a constant (write %[1]s = 8 at the top level, and set it with --param) or an input",
		param.Name, suggestion, listed(knowledgeNames))
}

func (s *script) readNetwork(algorithm *model.Algorithm) error {
	global, ok := s.main.Lookup("network")
	if !ok {
		return nil
	}
	name, _ := starlark.AsString(global.Value)
	known := []string{string(model.OrientedRing), string(model.AnyRing), string(model.AnyGraph)}
	i := slices.IndexFunc(known, func(topology string) bool { return text.SameName(topology, name) })
	if i < 0 {
		return vm.Errorf(global.Pos,
			`unknown network %s; write "oriented-ring", "ring" (ports may be flipped) or "graph"`,
			vm.Brief(global.Value))
	}
	algorithm.Topology = model.Topology(known[i])
	return nil
}

func (s *script) readInputs(algorithm *model.Algorithm) error {
	global, ok := s.main.Lookup("inputs")
	if !ok {
		return nil
	}
	items, err := itemsOf(global, "[0, 1]")
	if err != nil {
		return err
	}
	if len(items) == 0 {
		return vm.Errorf(global.Pos, "inputs is empty; list the values that an input can take, or remove it")
	}
	for _, item := range items {
		input, err := formatValue(item)
		if err != nil {
			return vm.Errorf(global.Pos, "%v", err)
		}
		if slices.Contains(algorithm.Inputs, input) {
			return vm.Errorf(global.Pos, "inputs has %s twice; list each value once", input)
		}
		algorithm.Inputs = append(algorithm.Inputs, input)
	}
	return nil
}

// itemsOf returns the items of a top-level list. Example is what an error suggests writing.
func itemsOf(global vm.Global, example string) ([]starlark.Value, error) {
	list, ok := global.Value.(starlark.Sequence)
	switch {
	case !ok || list.Type() == "dict":
		return nil, vm.Errorf(global.Pos, "%s is %s, not a list; write %[1]s = %[3]s",
			global.Name, vm.Brief(global.Value), example)
	case list.Len() > maxListed:
		return nil, vm.Errorf(global.Pos, "%s has more than the limit of %d values; list fewer", global.Name, maxListed)
	}
	return slices.Collect(starlark.Elements(list)), nil
}

func (s *script) readSymmetry(algorithm *model.Algorithm) error {
	global, ok := s.main.Lookup("symmetric")
	if !ok {
		return nil
	}
	if global.Value.Type() != "bool" {
		return vm.Errorf(global.Pos, "symmetric is %s; write True or False", vm.Brief(global.Value))
	}
	if !global.Value.Truth() {
		return nil
	}
	algorithm.AssumeSymmetry = model.Rotations
	if algorithm.Topology == model.AnyGraph {
		algorithm.AssumeSymmetry = model.Automorphisms
	}
	return nil
}

// readClaims reads the functions of net: the assumption, the properties and the events.
func (s *script) readClaims(algorithm *model.Algorithm) error {
	assumption, err := s.netFunction("assume")
	if err != nil {
		return err
	}
	if assumption != nil {
		algorithm.Assume = assumption.assumption()
	}
	algorithm.Claims, err = s.claims(algorithm.AssumeSymmetry)
	if err != nil {
		return err
	}
	algorithm.Chances, err = s.chances(algorithm.AssumeSymmetry)
	return err
}
