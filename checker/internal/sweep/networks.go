package sweep

import (
	"context"
	"math/big"

	"github.com/cocheck/cocheck/model"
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

// sizeOfClass counts the images of an instance on all the numberings. IDs that nothing reads stay in place.
func (n *network) sizeOfClass(scope results.Scope, instance model.Instance) *big.Int {
	members := big.NewInt(int64(len(orbit(scope, instance, n.symmetries))))
	return members.Mul(members, n.numberings)
}

// sweepNetwork checks all labels on the network of a class, with so many workers and their memory.
func (s *Sweep) sweepNetwork(ctx context.Context, class Class, workers int) (*results.Sweep, error) {
	inner := s.innerSweep(class.Instance, workers)
	inner.family = newLabellings(inner.scope, inner.options.Properties)
	result, _, err := inner.collect(ctx)
	if err != nil {
		return nil, err
	}
	s.meter.States.Add(inner.meter.States.Load())
	if result.Counterexample == nil || s.scope.KeepGoing {
		return s.multiplied(result, class.network.numberings), nil
	}
	// The inner sweep knows no symmetry, so the class at which it stops has one member.
	apart := class.network
	if class.joined != nil {
		apart = class.joined.firstApart()
	}
	return s.multiplied(result, apart.sizeOfClass(inner.scope, result.Counterexample.Instance)), nil
}

// innerSweep returns the sweep of the network of an instance, which still needs its family.
func (s *Sweep) innerSweep(instance model.Instance, workers int) *Sweep {
	scope := labelScope(s.scope, len(instance.IDs))
	scope.Graph = instance.Graph
	scope.Ports = instance.Ports
	options := s.options
	options.Memory = options.Memory / int64(options.Workers) * int64(workers)
	options.Workers = workers
	options.IsSummand = options.NeedsCertainWarnings()
	options.Store = ""
	return &Sweep{algorithm: s.algorithm, options: options, sampledProperties: s.sampledProperties, scope: scope}
}

// multiplied makes the result of an inner sweep into that of so many copies of its network.
func (s *Sweep) multiplied(result *results.Sweep, copies *big.Int) *results.Sweep {
	tally := result.Exact()
	for _, count := range []**big.Int{&tally.Instances, &tally.Violating, &tally.Inconclusive} {
		*count = new(big.Int).Mul(*count, copies)
	}
	result.Scope = s.scope
	result.Sizes[0].Tally = tally.Tally()
	return result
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
