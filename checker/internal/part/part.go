// Package part describes sets of instances that have the same edges, leader and
// largest ID, in a form that can be halved until single instances are left.
package part

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// A Domain is what one node may be given. An input is its index in the scope's list.
type Domain struct {
	IDs    Choices `json:"ids"`
	Flips  Choices `json:"flips"`
	Inputs Choices `json:"inputs"`
}

// A Part has the instances that give each node something from its domain, with
// distinct IDs unless the scope has duplicates. Stores hold parts as JSON.
type Part struct {
	Nodes []Domain `json:"nodes"`
	// Top is the node at which the diagram begins.
	Top int `json:"top"`
	// Required has the IDs that some node must have.
	Required Choices `json:"required,omitzero"`
	Leader   *int    `json:"leader,omitempty"`
}

// Largest returns the largest ID.
func (p Part) Largest() int {
	largest := -1
	for _, domain := range p.Nodes {
		largest = max(largest, domain.IDs.largest())
	}
	return largest
}

// Contains reports whether an instance of the scope is in the part.
func (p Part) Contains(scope results.Scope, instance model.Instance) bool {
	for v, domain := range p.Nodes {
		var flip, input int
		if instance.Flips != "" {
			flip = int(instance.Flips[v] - '0')
		}
		if instance.Inputs != nil {
			input = slices.Index(scope.Inputs, instance.Inputs[v])
		}
		if !domain.IDs.Has(instance.IDs[v]) || !domain.Flips.Has(flip) || !domain.Inputs.Has(input) {
			return false
		}
	}
	for _, id := range p.Required.List() {
		if !slices.Contains(instance.IDs, id) {
			return false
		}
	}
	return p.Leader == nil || *p.Leader == *instance.Leader
}

// Instance returns the instance in which each node has the given ID, flip and input.
func Instance(scope results.Scope, ids, flips, inputs []int) model.Instance {
	built := model.Instance{IDs: slices.Clone(ids), Graph: scope.Graph, Ports: scope.Ports, Names: scope.Names}
	for i := range ids {
		if scope.Flips {
			built.Flips += "01"[flips[i]:][:1]
		}
		if len(scope.Inputs) > 0 {
			built.Inputs = append(built.Inputs, scope.Inputs[inputs[i]])
		}
	}
	return built
}

// Sample returns a random instance that is in the part or much like those that are. If the part leaves little
// choice it may repeat an ID that the scope keeps distinct, and inScope is then false.
func (p Part) Sample(scope results.Scope, random *rand.Rand) (sample model.Instance, inScope bool) {
	pick := func(c Choices) int { return c.List()[random.IntN(c.count())] }
	var ids, flips, inputs []int
	free := Range(scope.MinID, p.Largest())
	for _, domain := range p.Nodes {
		if domain.IDs.count() == 1 {
			free = free.Without(domain.IDs)
		}
	}
	var taken Choices
	for _, domain := range p.Nodes {
		choices := domain.IDs
		if !scope.Duplicates && choices.count() > 1 {
			left := free.Without(taken)
			choices = cmp.Or(choices.within(left), left, choices)
		}
		id := pick(choices)
		taken = taken.With(Only(id))
		ids = append(ids, id)
		flips = append(flips, pick(domain.Flips))
		inputs = append(inputs, pick(domain.Inputs))
	}
	sample = Instance(scope, ids, flips, inputs)
	sample.Leader = p.Leader
	return sample, scope.Duplicates || taken.count() == len(p.Nodes)
}

// Halves divides a part in two, unless every domain has only one choice. A half may be empty.
func (p Part) Halves(scope results.Scope) (a, b Part, divisible bool) {
	// Half way down, a diagram tells apart all sets of IDs that the nodes above can have taken. Asking whether one
	// ID is above or below divides those sets, where fixing one node's ID would leave most of them in both halves.
	hasFewIDs := p.Largest()-scope.MinID < 2*len(p.Nodes)
	if !scope.Duplicates && hasFewIDs {
		if id, places := p.freestID(); len(places) > 1 {
			a, b = p.halvesByPlaceOf(id, places)
			return a, b, true
		}
	}
	return p.halvesOfWidestChoice()
}

// halvesByPlaceOf lets the ID be at the first half of the places or nowhere in a, and at the second half in b.
func (p Part) halvesByPlaceOf(id int, places []int) (a, b Part) {
	a, b = p.clone(), p.clone()
	for i, v := range places {
		if i < len(places)/2 {
			b.Nodes[v].IDs = b.Nodes[v].IDs.Without(Only(id))
		} else {
			a.Nodes[v].IDs = a.Nodes[v].IDs.Without(Only(id))
		}
	}
	b.Required = b.Required.With(Only(id))
	return a, b
}

func (p Part) halvesOfWidestChoice() (a, b Part, divisible bool) {
	a, b = p.clone(), p.clone()
	inA, inB := a.allChoices(), b.allChoices()
	widest := 0
	for i, choices := range inA {
		if choices.count() > inA[widest].count() {
			widest = i
		}
	}
	numbers := inA[widest].List()
	if len(numbers) < 2 {
		return a, b, false
	}
	lower := Range(0, numbers[len(numbers)/2]-1)
	*inA[widest] = inA[widest].within(lower)
	*inB[widest] = inB[widest].Without(lower)
	return a, b, true
}

func (p Part) clone() Part {
	p.Nodes = slices.Clone(p.Nodes)
	return p
}

// allChoices points to the IDs, flips and inputs of every node.
func (p Part) allChoices() []*Choices {
	var all []*Choices
	for v := range p.Nodes {
		domain := &p.Nodes[v]
		all = append(all, &domain.IDs, &domain.Flips, &domain.Inputs)
	}
	return all
}

// freestID returns the ID that the most nodes can have, and those nodes from the top on.
func (p Part) freestID() (freest int, places []int) {
	for id := range p.Largest() {
		var allowed []int
		for i := range p.Nodes {
			v := (p.Top + i) % len(p.Nodes)
			if p.Nodes[v].IDs.Has(id) {
				allowed = append(allowed, v)
			}
		}
		if len(allowed) > len(places) {
			freest = id
			places = allowed
		}
	}
	return freest, places
}

// IsVoid reports whether some node has no ID left, so that the part has no instance.
func (p Part) IsVoid() bool {
	return slices.ContainsFunc(p.Nodes, func(d Domain) bool { return d.IDs.IsEmpty() })
}
