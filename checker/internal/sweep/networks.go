package sweep

import (
	"context"
	"math/big"

	"github.com/cocheck/cocheck/results"
)

// A network is one graph with one port numbering. Where it has many labels, a family
// of graphs hands it to a sweep of its own, so that they can be taken as sets.
type network struct {
	// numberings counts those that this one stands for.
	numberings *big.Int
	// symmetries are the automorphisms that keep every port number.
	symmetries []renumbering
}

// sweepNetwork checks all labels on the network of a class, with so many workers and their memory.
func (s *Sweep) sweepNetwork(ctx context.Context, class Class, workers int) (*results.Sweep, error) {
	scope := labelScope(s.scope, len(class.Instance.IDs))
	options := s.options
	scope.Graph = class.Instance.Graph
	scope.Ports = class.Instance.Ports
	options.Memory = options.Memory / int64(options.Workers) * int64(workers)
	options.Workers = workers
	options.IsSummand = options.NeedsCertainWarnings()
	options.Store = ""
	inner := &Sweep{algorithm: s.algorithm, options: options, sampledProperties: s.sampledProperties, scope: scope}
	inner.family = newLabellings(scope, options.Properties)
	result, _, err := inner.collect(ctx)
	if err != nil {
		return nil, err
	}
	s.meter.States.Add(inner.meter.States.Load())
	copies := class.network.numberings
	// The inner sweep knows no symmetry, so the class at which it stops has one member.
	if result.Counterexample != nil && !scope.KeepGoing {
		members := orbit(scope, result.Counterexample.Instance, class.network.symmetries)
		copies = new(big.Int).Mul(copies, big.NewInt(int64(len(members))))
	}
	tally := result.Exact()
	for _, count := range []**big.Int{&tally.Instances, &tally.Violating, &tally.Inconclusive} {
		*count = new(big.Int).Mul(*count, copies)
	}
	result.Scope = s.scope
	result.Sizes[0].Tally = tally.Tally()
	return result, nil
}

// labelScope narrows the scope of a family of graphs to one size, and leaves the network to be filled in.
func labelScope(scope results.Scope, n int) results.Scope {
	scope.MinNodes = n
	scope.MaxNodes = n
	scope.Graphs = ""
	scope.AllPorts = false
	scope.Automorphisms = false
	return scope
}
