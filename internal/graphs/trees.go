package graphs

import (
	"iter"
	"slices"

	"github.com/cocheck/cocheck/model"
)

// trees yields the free trees, from the star to the path.
//
// A rooted tree is written as the depths of its nodes in preorder. The sequence
// is canonical if no subtree's sequence is greater than that of the sibling
// before it. Every prefix of a canonical sequence is canonical, so sequences can
// be grown node by node. A free tree is the canonical one rooted at its centre.
func trees(nodes int) iter.Seq[Graph] {
	return func(yield func(Graph) bool) {
		var grow func(depths []int) bool
		grow = func(depths []int) bool {
			if len(depths) == nodes {
				return !rootedAtCentre(depths) || yield(treeOf(depths))
			}
			for depth := 1; depth <= depths[len(depths)-1]+1; depth++ {
				longer := append(slices.Clip(depths), depth)
				if !lastPathIsCanonical(longer) {
					break // A deeper node would make the sequence greater still.
				}
				if !grow(longer) {
					return false
				}
			}
			return true
		}
		grow([]int{0})
	}
}

// lastPathIsCanonical compares each subtree that has the last node with the sibling before it.
func lastPathIsCanonical(depths []int) bool {
	root := len(depths) - 1
	for i := root - 1; i > 0; i-- {
		if depths[i] == depths[root] && slices.Compare(depths[i:root], depths[root:]) < 0 {
			return false
		}
		if depths[i] < depths[root] {
			root = i
		} else if depths[i] == depths[root] {
			// Earlier siblings are no smaller than this one, so go on with the parent.
			for i > 0 && depths[i] >= depths[root] {
				i--
			}
			root = i
		}
	}
	return true
}

// rootedAtCentre reports whether the root is the middle of a longest path. Where
// the middle is an edge, the root must be in the half with the smaller sequence.
func rootedAtCentre(depths []int) bool {
	if len(depths) == 1 {
		return true
	}
	second := 2
	for second < len(depths) && depths[second] > 1 {
		second++
	}
	tallest := slices.Clone(depths[1:second])
	rest := append([]int{0}, depths[second:]...)
	for i := range tallest {
		tallest[i]--
	}
	excess := slices.Max(tallest) - slices.Max(rest)
	return excess < 0 || excess == 0 && slices.Compare(rest, tallest) <= 0
}

func treeOf(depths []int) Graph {
	tree := Graph{Nodes: len(depths)}
	latest := make([]int, len(depths)) // the latest node at each depth
	for node := 1; node < len(depths); node++ {
		tree.Edges = append(tree.Edges, model.Edge{latest[depths[node]-1], node})
		latest[depths[node]] = node
	}
	return tree
}
