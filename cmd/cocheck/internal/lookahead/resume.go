package lookahead

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"slices"

	"github.com/cocheck/cocheck/checker"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// checkFrom checks the executions that go on from a position. The properties
// are written for whole executions, and see the real inputs and totals.
func (p *Problem) checkFrom(ctx context.Context, at Position, watched []model.Property) (*results.Check, error) {
	r, err := resume(at)
	if err != nil {
		return nil, err
	}
	options := p.Options
	options.Stats = results.StatsQuick
	options.KeepGoing = false
	options.Strict = false
	options.Store = ""
	options.Properties = nil
	for _, property := range watched {
		options.Properties = append(options.Properties, r.remainder(property)...)
	}
	return checker.Check(ctx, r.algorithm(), r.instance, options)
}

// A resumption makes a position the initial configuration of another algorithm.
type resumption struct {
	from     Position
	instance model.Instance
	// relabelled says that two nodes had the same ID and input. The instance then has the
	// nodes' numbers in place of their inputs, so that each node has a label of its own.
	relabelled bool
	// openings has each node's present state, and sends the pulses now in flight.
	openings map[label]model.Move
}

// A label tells a starting node which one it is, since nodes do not know their numbers.
type label struct {
	id    int
	input model.Value
}

func resume(at Position) (*resumption, error) {
	net := at.Now.Network
	r := &resumption{from: at, instance: net.Instance(), openings: map[label]model.Move{}}
	labels := map[label]bool{}
	for _, node := range at.Now.Nodes {
		labels[label{node.ID, node.Input}] = true
	}
	r.relabelled = len(labels) < net.Size()
	if r.relabelled {
		r.instance.Inputs = make([]model.Value, net.Size())
	}
	for v, node := range at.Now.Nodes {
		opening := model.Move{Next: node.State}
		for port := range net.Degree(v) {
			opening.Sent = append(opening.Sent, r.inFlightFrom(v, port))
			if opening.Sent[port] > model.MaxSend {
				return nil, errors.New("a link holds too many pulses to search from here")
			}
		}
		if r.relabelled {
			node.Input = model.Int(v)
			r.instance.Inputs[v] = node.Input
		}
		r.openings[label{node.ID, node.Input}] = opening
	}
	return r, nil
}

func (r *resumption) inFlightFrom(node, port int) int {
	peer := r.from.Now.Network.Peer(node, port)
	return r.from.Now.Nodes[peer.Node].Inbox[peer.Port]
}

func (r *resumption) algorithm() *model.Algorithm {
	return &model.Algorithm{
		Source: model.Source{Name: "the rest of the execution"}, Topology: model.AnyGraph,
		Start: func(known model.Knowledge) model.Move { return r.openings[label{known.ID, known.Input}] },
	}
}

// remainder returns what remains of a property's claim. It must deal with each of [continuedFields].
func (r *resumption) remainder(whole model.Property) (remaining []model.Property) {
	named := func(name string) model.Property {
		return model.Property{Name: name, ReadsTotals: whole.ReadsTotals, ReadsStatusOnly: whole.ReadsStatusOnly}
	}
	actual := func(predicate model.Predicate) model.Predicate { return r.predicate(predicate, whole.ReadsTotals) }
	// No single execution violates a Sometimes, and none an Eventually that it has
	// met. One can still make them fail to evaluate, which is a run-time error.
	var settled []model.Predicate
	if whole.Sometimes != nil {
		settled = append(settled, whole.Sometimes)
	}
	if whole.Eventually != nil && slices.Contains(r.from.met, whole.Name) {
		settled = append(settled, whole.Eventually)
		whole.Eventually = nil
	}
	for i, predicate := range settled {
		evaluated := named(fmt.Sprintf("%s (part %d)", whole.Name, i+1))
		evaluated.Always = actual(onlyEvaluated(predicate))
		remaining = append(remaining, evaluated)
	}

	rest := named(whole.Name)
	rest.Always = actual(whole.Always)
	rest.Finally = actual(whole.Finally)
	rest.Eventually = actual(whole.Eventually)
	rest.Repeatedly = actual(whole.Repeatedly)
	rest.Stably = actual(whole.Stably)
	rest.Ends = whole.Ends
	rest.UniqueOutcome = whole.UniqueOutcome
	if whole.Bound != nil {
		rest.Bound = func(*model.Network) (int, error) {
			bound, err := whole.Bound(r.from.Now.Network)
			return bound - r.from.consumed(), err
		}
	}
	if claimsNothing := reflect.DeepEqual(rest, named(whole.Name)); claimsNothing {
		return remaining
	}
	rest.Suspect = whole.Suspect
	return append(remaining, rest)
}

// continuedFields are the fields of a property that [resumption.remainder] carries over or can do without.
var continuedFields = []string{
	"Name", "Summary", "Formula", "Symmetry", "ReadsTotals", "ReadsStatusOnly", "IgnoresIDs", "Suspect",
	"Always", "Finally", "Sometimes", "Eventually", "Repeatedly", "Stably", "UniqueOutcome", "Ends", "Bound",
}

// canContinue reports whether [resumption.remainder] knows every field that a property sets.
// If a new kind of claim were dropped there unnoticed, a position could wrongly be called safe.
func canContinue(property model.Property) bool {
	for field, value := range reflect.ValueOf(property).Fields() {
		if !value.IsZero() && !slices.Contains(continuedFields, field.Name) {
			return false
		}
	}
	return true
}
