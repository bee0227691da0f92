package sweep

import (
	"iter"
	"math/big"
	"slices"

	"github.com/cocheck/cocheck/checker/internal/part"
	"github.com/cocheck/cocheck/internal/graphs"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// Labels are what a sweep puts on the nodes of a network: IDs, flips, inputs and the leader.

// countIDs returns the number of assignments of IDs to n nodes.
func countIDs(scope results.Scope, n int) *big.Int {
	ids := int64(scope.MaxID - scope.MinID + 1)
	switch {
	case scope.FixedIDs:
		return big.NewInt(1)
	case scope.Duplicates:
		return new(big.Int).Exp(big.NewInt(ids), big.NewInt(int64(n)), nil)
	}
	return new(big.Int).MulRange(ids-int64(n)+1, ids)
}

// countLabels returns the number of ways to label n nodes. It is exact up to 2^53.
func countLabels(scope results.Scope, n int) float64 {
	count, _ := countIDs(scope, n).Float64()
	for range n {
		count *= float64(flipValues(scope) * inputValues(scope))
	}
	return count * float64(leaderPositions(scope, n))
}

func flipValues(scope results.Scope) int {
	if scope.Flips {
		return 2
	}
	return 1
}

func inputValues(scope results.Scope) int { return max(len(scope.Inputs), 1) }

func leaderPositions(scope results.Scope, n int) int {
	if scope.Leader {
		return n
	}
	return 1
}

// A renumbering lists the nodes of a network in another order. Listing a ring in
// the other direction turns every node round, so it also inverts every flip.
type renumbering struct {
	// from has the node that comes to each place.
	from     graphs.Permutation
	mirrored bool
}

// at returns entry i of the renumbered vector. Invert is 1 for flips and otherwise 0.
func (r renumbering) at(vector []int, i, invert int) int {
	if r.mirrored {
		return vector[r.from[i]] ^ invert
	}
	return vector[r.from[i]]
}

// fixing returns those of a group that leave a vector as it is, or nil if one makes it smaller.
func fixing(group []renumbering, vector []int, invert int) []renumbering {
	if len(group) == 1 {
		return group
	}
	var fixers []renumbering
	for _, r := range group {
		i := 0
		for i < len(vector) && r.at(vector, i, invert) == vector[i] {
			i++
		}
		if i == len(vector) {
			fixers = append(fixers, r)
		} else if r.at(vector, i, invert) < vector[i] {
			return nil
		}
	}
	return fixers
}

// labelled yields the classes of a network's labellings under a group of its symmetries, in the order of
// [results.Scope.Compare]. It picks the IDs that no symmetry makes smaller, then the flips that none of the
// symmetries which keep those IDs makes smaller, and so on. The symmetries that keep everything give the size.
//
// The network is itself a class, whose size multiplies theirs. Classes whose IDs are all below leastLargest are
// left out.
func labelled(scope results.Scope, network Class, n int, group []renumbering, leastLargest int) iter.Seq[Class] {
	return func(yield func(Class) bool) {
		copies := network.Size
		if scope.EquivalentIDs {
			copies = new(big.Int).Mul(copies, countIDs(scope, n))
		}
		for ids, fixIDs := range idClasses(scope, n, group, leastLargest) {
			for flips, fixFlips := range leastOf(vectors(n, flipValues(scope)), fixIDs, 1) {
				for inputs, fixInputs := range leastOf(vectors(n, inputValues(scope)), fixFlips, 0) {
					for followers, fixAll := range leastOf(followerVectors(n, scope.Leader), fixInputs, 0) {
						instance := withLabels(network.Instance, scope, ids, flips, inputs, followers)
						size := big.NewInt(int64(len(group) / len(fixAll)))
						if !yield(Class{Instance: instance, Size: size.Mul(size, copies), Graph: network.Graph}) {
							return
						}
					}
				}
			}
		}
	}
}

// leastOf yields the vectors that no member of a group makes smaller, each with the members that fix it.
func leastOf(all iter.Seq[[]int], group []renumbering, invert int) iter.Seq2[[]int, []renumbering] {
	return func(yield func([]int, []renumbering) bool) {
		for vector := range all {
			if fixers := fixing(group, vector, invert); fixers != nil && !yield(vector, fixers) {
				return
			}
		}
	}
}

// ignoresIDs reports whether the first assignment of IDs stands for all of them.
func ignoresIDs(scope results.Scope) bool { return scope.FixedIDs || scope.EquivalentIDs }

// idClasses is like leastOf for IDs. If nothing reads them, the first assignment
// stands for all, and breaks no symmetry.
func idClasses(scope results.Scope, n int, group []renumbering, leastLargest int) iter.Seq2[[]int, []renumbering] {
	if !ignoresIDs(scope) {
		return leastOf(assignments(scope, n, scope.Rotations && len(group) > 1, leastLargest), group, 0)
	}
	return func(yield func([]int, []renumbering) bool) {
		if ids := firstIDs(scope, n); ids != nil {
			yield(ids, group)
		}
	}
}

// firstIDs returns the first assignment of IDs, or nil if there is none.
func firstIDs(scope results.Scope, n int) []int {
	for ids := range assignments(scope, n, false, 0) {
		return ids
	}
	return nil
}

func withLabels(instance model.Instance, scope results.Scope, ids, flips, inputs, followers []int) model.Instance {
	labels := part.Instance(scope, ids, flips, inputs)
	instance.IDs = labels.IDs
	instance.Flips = labels.Flips
	instance.Inputs = labels.Inputs
	if scope.Leader {
		instance.Leader = new(slices.Index(followers, 0))
	}
	return instance
}

// orbit returns the different images of an instance under a group. IDs that nothing reads stay in place.
func orbit(scope results.Scope, instance model.Instance, group []renumbering) (members []model.Instance) {
	for image := range images(instance, group) {
		if ignoresIDs(scope) {
			image.IDs = instance.IDs
		}
		members = append(members, image)
	}
	slices.SortFunc(members, scope.Compare)
	return slices.CompactFunc(members, func(a, b model.Instance) bool { return scope.Compare(a, b) == 0 })
}

// images yields an instance with its labels moved by each renumbering.
func images(first model.Instance, renumberings []renumbering) iter.Seq[model.Instance] {
	return func(yield func(model.Instance) bool) {
		for _, r := range renumberings {
			image := first
			image.IDs = nil
			image.Flips = ""
			image.Inputs = nil
			for _, from := range r.from {
				image.IDs = append(image.IDs, first.IDs[from])
				if first.Inputs != nil {
					image.Inputs = append(image.Inputs, first.Inputs[from])
				}
				if first.Flips != "" && (first.Flips[from] == '1') != r.mirrored {
					image.Flips += "1"
				} else if first.Flips != "" {
					image.Flips += "0"
				}
			}
			if first.Leader != nil {
				image.Leader = new(slices.Index(r.from, *first.Leader))
			}
			if !yield(image) {
				return
			}
		}
	}
}
