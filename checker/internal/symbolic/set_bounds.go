package symbolic

import (
	"context"
	"math"
	"slices"

	"github.com/cocheck/cocheck/checker/internal/diagram"
	"github.com/cocheck/cocheck/checker/internal/method"
	"github.com/cocheck/cocheck/internal/stepwise"
	"github.com/cocheck/cocheck/model"
)

// BoundsAgree reports whether each bound of a set of instances stays the same when their labels (IDs, flips and
// inputs) are moved by a permutation. That lists, for each place, the node whose labels come there. If there
// is a leader, it may be anywhere. The set must be closed under the permutations.
//
// No stepwise bound reads a flip, so a mirror image needs nothing but its permutation.
func (m Method) BoundsAgree(
	ctx context.Context, problem method.SetProblem, permutations [][]int, resources method.Resources,
) (agree bool, err error) {
	solver, err := m.newSetSolver(ctx, problem, resources)
	if err != nil {
		return false, err
	}
	nets, err := withEachLeader(solver.system.net)
	if err != nil {
		return false, err
	}
	err = solver.system.forest.Run(func() {
		instances := solver.allInstances()
		agree = !slices.ContainsFunc(problem.Properties, func(property model.Property) bool {
			return solver.system.boundChanges(instances, stepwise.Of(property.Bound), nets, permutations)
		})
	})
	return agree, err
}

// boundChanges reports whether some permutation changes a bound on some instance. The nets are from [withEachLeader].
func (s *system) boundChanges(
	instances *diagram.Set, bound stepwise.Start, nets []*model.Network, permutations [][]int,
) bool {
	for leader, net := range nets {
		original := s.labelBound(instances, func(*model.Network, bool) stepwise.Evaluation { return bound(net, true) })
		for _, from := range permutations {
			image := nets[0]
			if len(nets) > 1 {
				image = nets[slices.Index(from, leader)]
			}
			moved := s.labelBound(instances, func(*model.Network, bool) stepwise.Evaluation {
				return permuted{bound(image, true), &from}
			})
			differs := func(pulses int) bool { return !original.where(pulses).Equal(moved.where(pulses)) }
			if slices.ContainsFunc(original.labels(), differs) {
				return true
			}
		}
	}
	return false
}

// withEachLeader returns a network for each place of the leader, or the network itself if it has none.
func withEachLeader(net *model.Network) (nets []*model.Network, err error) {
	instance := net.Instance()
	if instance.Leader == nil {
		return []*model.Network{net}, nil
	}
	nets = make([]*model.Network, net.Size())
	for v := 0; v < len(nets) && err == nil; v++ {
		instance.Leader = new(v)
		nets[v], err = model.NewNetwork(instance)
	}
	return nets, err
}

// labelBound labels each vector with its instance's bound, and aborts unless all have one.
func (s *system) labelBound(set *diagram.Set, bound stepwise.Start) *labelling {
	bounds := s.label(set, bound, math.MaxInt64)
	if bounds == nil || !bounds.where(undecided).IsEmpty() {
		diagram.Abort(method.ErrInexpressible)
	}
	return bounds
}

// A permuted evaluation reads the labels of node (*from)[v] in place of those of node v.
type permuted struct {
	stepwise.Evaluation
	// from is a pointer because evaluations must be comparable.
	from *[]int
}

func (p permuted) Next() (stepwise.Read, bool) {
	read, more := p.Evaluation.Next()
	read.Node = (*p.from)[read.Node]
	return read, more
}

func (p permuted) Resume(node *stepwise.Node) stepwise.Evaluation {
	return permuted{p.Evaluation.Resume(node), p.from}
}

// byBound divides a set that is not empty by the bound on pulses of each configuration's instance.
func (s *system) byBound(set *diagram.Set, bound stepwise.Start) (parts []boundedSet) {
	bounds := s.labelBound(set, bound)
	for _, pulses := range bounds.labels() {
		parts = append(parts, boundedSet{bounds.where(pulses), pulses})
	}
	return parts
}
