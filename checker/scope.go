package checker

import (
	"cmp"
	"context"
	"fmt"
	"iter"
	"math/bits"
	"slices"

	"github.com/cocheck/cocheck/checker/internal/classes"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

const (
	maxInstances = 1e12
	maxShards    = 1_000_000
)

// newScope works out exactly which instances a sweep covers.
func newScope(algorithm *model.Algorithm, bounds Bounds, properties []model.Property) (scope results.Scope, err error) {
	if bounds, err = bounds.validated(algorithm); err != nil {
		return scope, err
	}
	scope = results.Scope{
		MinNodes: bounds.MinNodes, MaxNodes: bounds.MaxNodes, MinID: 1, MaxID: bounds.MaxID, Duplicates: bounds.Duplicates,
		Flips:  algorithm.Topology == model.AnyRing && bounds.Graph == nil,
		Inputs: algorithm.Inputs, Graph: bounds.Graph, Assumes: algorithm.Assume != nil,
	}
	if bounds.ZeroID {
		scope.MinID = 0
	}
	if !bounds.NoSymmetry && bounds.Graph == nil {
		symmetry := sharedSymmetry(algorithm, properties)
		scope.Rotations, scope.Reflections = symmetry >= model.Rotations, symmetry >= model.Reflections && scope.Flips
	}
	total := 0.0
	for n := scope.MinNodes; n <= scope.MaxNodes; n++ {
		total += classes.Count(scope, n)
	}
	if total == 0 {
		return scope, fmt.Errorf("the sweep is empty: %d nodes cannot have distinct IDs up to %d; raise --max-id, or add --duplicates",
			scope.MinNodes, scope.MaxID)
	}
	if total > maxInstances {
		return scope, fmt.Errorf("the sweep has more than the limit of %.0f instances: lower --nodes or --max-id", maxInstances)
	}
	return scope, nil
}

// shareDone estimates the share of a sweep's work that its first instances are,
// taking each further node to multiply the work of an instance by five.
func shareDone(scope results.Scope, instances int64) float64 {
	left, done, total := float64(instances), 0.0, 0.0
	for n := scope.MinNodes; n <= scope.MaxNodes; n++ {
		if count := classes.Count(scope, n); count > 0 {
			done, total, left = done/5+min(left, count), total/5+count, max(left-count, 0)
		}
	}
	return done / total
}

func (b Bounds) validated(algorithm *model.Algorithm) (Bounds, error) {
	if len(b.Graph) == 0 {
		b.Graph = nil
	} else {
		n := 0
		for _, edge := range b.Graph {
			n = max(n, min(edge[0], model.MaxNodes)+1, min(edge[1], model.MaxNodes)+1)
		}
		if _, err := model.NewNetwork(model.Instance{IDs: make([]int, n), Graph: b.Graph}); err != nil {
			return b, err
		}
		if b.MinNodes > n || cmp.Or(b.MaxNodes, n) < n {
			return b, fmt.Errorf("the graph has %d nodes: leave out --nodes", n)
		}
		b.MinNodes, b.MaxNodes = n, n
	}
	b.MinNodes = cmp.Or(b.MinNodes, 1)
	switch {
	case algorithm.Topology == model.AnyGraph && b.Graph == nil:
		return b, fmt.Errorf("%s is for any graph, and a sweep covers one: name it with --graph", algorithm.Name)
	case algorithm.NeedsInput && len(algorithm.Inputs) == 0:
		return b, fmt.Errorf("%s takes an input but does not list its values: set inputs, such as inputs = [0, 1]", algorithm.Name)
	case b.MinNodes < 1 || b.MaxNodes < b.MinNodes || b.MaxNodes > model.MaxNodes:
		return b, fmt.Errorf("--nodes is %d-%d: give sizes from 1 to %d, the smaller first", b.MinNodes, b.MaxNodes, model.MaxNodes)
	case b.MaxID < 0 || b.MaxID == 0 && !b.ZeroID || b.MaxID > model.MaxID:
		return b, fmt.Errorf("--max-id is %d: give a number from 1 to %d", b.MaxID, model.MaxID)
	case b.Shard != nil && (b.Shard.Index < 1 || b.Shard.Index > b.Shard.Count || b.Shard.Count > maxShards):
		return b, fmt.Errorf("--shard is %d/%d: give I/N with I from 1 to N, and N at most %d", b.Shard.Index, b.Shard.Count, maxShards)
	}
	return b, nil
}

// sharedSymmetry is the most that the assumption and all predicates allow.
// Bounds need no promise, because they can be compared: see boundsAgree.
func sharedSymmetry(algorithm *model.Algorithm, properties []model.Property) model.Symmetry {
	symmetry := model.Reflections
	if algorithm.Assume != nil {
		symmetry = algorithm.AssumeSymmetry
	}
	for _, p := range properties {
		if p.Always != nil || p.Finally != nil || p.Sometimes != nil {
			symmetry = min(symmetry, p.Symmetry)
		}
	}
	return symmetry
}

// sweepClasses yields the classes of all sizes in order. It ends early if ctx does.
func sweepClasses(ctx context.Context, scope results.Scope, properties []model.Property) iter.Seq[classes.Class] {
	return func(yield func(classes.Class) bool) {
		for n := scope.MinNodes; n <= scope.MaxNodes; n++ {
			symmetry := model.Asymmetric
			if scope.Reflections {
				symmetry = model.Reflections
			} else if scope.Rotations {
				symmetry = model.Rotations
			}
			if !boundsAgree(ctx, scope, n, symmetry, properties) {
				symmetry = model.Asymmetric
			}
			for class := range classes.OfSize(scope, n, symmetry) {
				if ctx.Err() != nil || !yield(class) {
					return
				}
			}
		}
	}
}

// boundsAgree reports whether each bound is the same on all members of each class of one size.
func boundsAgree(ctx context.Context, scope results.Scope, n int, symmetry model.Symmetry, properties []model.Property) bool {
	doubtful := slices.DeleteFunc(slices.Clone(properties), func(p model.Property) bool { return p.Bound == nil || p.Symmetry >= symmetry })
	for _, property := range doubtful {
		for class := range classes.OfSize(scope, n, symmetry) {
			want, wantErr := boundOn(property, class.Instance)
			for member := range class.Members(symmetry) {
				if got, err := boundOn(property, member); got != want || (err == nil) != (wantErr == nil) || ctx.Err() != nil {
					return false
				}
			}
		}
	}
	return true
}

func boundOn(property model.Property, instance model.Instance) (int, error) {
	net, err := model.NewNetwork(instance)
	if err != nil {
		return 0, err
	}
	return property.Bound(net)
}

// inShard deals the classes out in rounds of one for each shard. Neighbours in
// the order cost about the same, and each round starts at another shard so that
// none always gets the same flips.
func inShard(shard *results.Shard, position int64) bool {
	if shard == nil {
		return true
	}
	count := uint64(shard.Count)
	offset, _ := bits.Mul64(uint64(position)/count*0x9e3779b97f4a7c15, count)
	return (uint64(position)+offset)%count == uint64(shard.Index-1)
}
