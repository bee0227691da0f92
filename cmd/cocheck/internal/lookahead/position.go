// Package lookahead says what can still happen in an execution that is under
// way: whether a violation is reachable, and when one could last be avoided.
//
// It has the checker do the work, on an algorithm whose opening actions set up
// the present configuration. That no violation is reachable is therefore said
// on the same grounds as that a property holds.
package lookahead

import (
	"encoding/binary"
	"slices"

	"github.com/cocheck/cocheck/checker"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// A Problem is an algorithm on one network, with the properties to watch.
type Problem struct {
	Algorithm  *model.Algorithm
	Net        *model.Network
	Properties []model.Property
	// Options limit each search. Their own Properties are not used.
	Options checker.Options
}

// A Position is all that the future of an execution depends on.
type Position struct {
	Now *model.Configuration
	// met names the properties whose Eventually has accepted a configuration so far, in their order.
	met []string
}

// At returns the position that a path leads to from the start.
func (p *Problem) At(path results.Schedule) (Position, error) {
	algorithm := p.Algorithm
	if path.Unmerged {
		algorithm = algorithm.Unmerged()
	}
	start := Position{Now: model.Initial(algorithm, p.Net)}
	start.met = p.metAt(start)
	return p.After(start, path.Steps...)
}

// After returns the position that some steps lead to, or says why one is not possible.
func (p *Problem) After(from Position, steps ...model.Step) (Position, error) {
	next := Position{Now: from.Now.Clone(), met: from.met}
	for _, step := range steps {
		if _, err := next.Now.Apply(step); err != nil {
			return Position{}, err
		}
		next.met = p.metAt(next)
	}
	return next, nil
}

// metAt names the properties whose Eventually has been met, either earlier or by the position's own configuration.
func (p *Problem) metAt(at Position) (met []string) {
	for _, property := range p.Properties {
		if property.Eventually == nil {
			continue
		}
		metBefore := slices.Contains(at.met, property.Name)
		if metBefore || !at.Now.Failed() && !fails(property.Eventually, at.Now) {
			met = append(met, property.Name)
		}
	}
	return met
}

// fails reports whether a predicate is set, and rejects a configuration or cannot be evaluated on it.
func fails(predicate model.Predicate, c *model.Configuration) bool {
	if predicate == nil {
		return false
	}
	violation, err := predicate(c)
	return violation != nil || err != nil
}

// consumed counts the pulses that have been sent and are no longer in flight.
func (at Position) consumed() (total int) {
	for _, node := range at.Now.Nodes {
		for _, count := range node.Received {
			total += count
		}
	}
	return total
}

// A Key is equal for two positions only if they have the same future.
type Key string

// Keys gives the keys of one problem's positions. It is not safe for concurrent use.
type Keys struct {
	// The path to a configuration matters only as far as the properties can see it.
	countsPulses, readsTotals bool
	numbers                   map[model.State]int
}

// NewKeys returns a source of keys. Those from different sources cannot be compared.
func (p *Problem) NewKeys() *Keys {
	keys := &Keys{numbers: map[model.State]int{}}
	for _, property := range p.Properties {
		if property.Bound != nil {
			keys.countsPulses = true
		}
		if property.ReadsTotals {
			keys.readsTotals = true
		}
	}
	return keys
}

// Of returns a position's key.
func (k *Keys) Of(at Position) Key {
	var key []byte
	add := func(numbers ...int) {
		for _, number := range numbers {
			key = binary.AppendUvarint(key, uint64(number))
		}
	}
	for _, node := range at.Now.Nodes {
		if _, known := k.numbers[node.State]; !known {
			k.numbers[node.State] = len(k.numbers)
		}
		add(k.numbers[node.State])
		add(node.Inbox...)
		if k.readsTotals {
			add(node.Received...) // With the inboxes, these determine what was sent.
		}
	}
	if k.countsPulses {
		add(at.consumed())
	}
	for _, name := range at.met {
		add(len(name))
		key = append(key, name...)
	}
	return Key(key)
}

// Bytes estimates the memory that the local states met so far hold on to.
func (k *Keys) Bytes() int64 {
	const perState = 512
	return int64(len(k.numbers)) * perState
}
