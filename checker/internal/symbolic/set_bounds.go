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

// BoundsAgree reports whether each bound of a family stays the same when the labels of an
// instance are moved by a permutation, which has the node that comes to each place. If
// there is a leader, it may be anywhere. The part must be closed under the permutations.
//
// No stepwise bound reads a flip, so a mirror image needs nothing but its permutation.
func (m Method) BoundsAgree(ctx context.Context, family method.SetProblem, permutations [][]int, resources method.Resources) (agree bool, err error) {
	f, err := m.newSetSolver(ctx, family, resources)
	if err != nil {
		return false, err
	}
	s := f.system
	nets, err := withEachLeader(s.net)
	if err != nil {
		return false, err
	}
	err = s.forest.Run(func() {
		instances := f.allInstances()
		for _, property := range family.Properties {
			start := stepwise.Of(property.Bound)
			for leader, net := range nets {
				plain := s.labelBound(instances, func(*model.Network, bool) stepwise.Evaluation { return start(net, true) })
				for _, from := range permutations {
					image := nets[0]
					if len(nets) > 1 {
						image = nets[slices.Index(from, leader)]
					}
					moved := s.labelBound(instances, func(*model.Network, bool) stepwise.Evaluation { return permuted{start(image, true), &from} })
					if slices.ContainsFunc(plain.labels(), func(bound int) bool { return !plain.where(bound).Equal(moved.where(bound)) }) {
						return
					}
				}
			}
		}
		agree = true
	})
	return agree, err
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
