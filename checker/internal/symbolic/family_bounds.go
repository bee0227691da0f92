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
	f, err := m.newFamilySolver(ctx, family, resources)
	if err != nil {
		return false, err
	}
	s := f.system
	nets, err := withEachLeader(s.net)
	if err != nil {
		return false, err
	}
	err = s.forest.Run(func() {
		instances := f.instances()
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

// excess returns a set with configurations of exactly those instances on which some execution sends more pulses than their bound.
func (f *familySolver) excess(x *space, c *cycles, bound stepwise.Start) *diagram.Set {
	s, excess := f.system, f.system.forest.Empty()
	if x.running.IsEmpty() {
		return excess
	}
	bounds := s.labelBound(x.running, bound)
	if sent := s.sentByStates(); sent != nil {
		for _, pulses := range bounds.labels() {
			excess = excess.Union(sendingMore(bounds.where(pulses), sent, pulses))
		}
		return excess
	}
	// A cycle that sends exceeds every bound, and only without one is there a greatest number of pulses.
	bounded := *x
	if c != nil {
		excess = c.cyclic(x.running, sendsAny)
		bounded.initial = f.opened(f.instancesOf(x.running).Subtract(f.instancesOf(excess)))
	}
	saved, openings := bounded.measure(pulsesSaved, nil).measured, s.costs(func(l *local) int { return -openingSends(l) })
	for _, pulses := range bounds.labels() {
		set := bounds.where(pulses)
		excess = excess.Union(set.Intersect(saved.Intersect(set).Below(openings, -pulses)))
	}
	return excess
}
