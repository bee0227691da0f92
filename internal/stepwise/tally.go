package stepwise

import (
	"math/bits"

	"github.com/cocheck/cocheck/model"
)

// A Tally evaluates a predicate that consists of folds on a configuration that changes one node at a time. It
// counts the nodes that have each trait, so a change costs the same however many nodes there are.
type Tally struct {
	folds []foldTally
	// node is kept here so that passing its address to a fold allocates nothing.
	node Node
}

type foldTally struct {
	*Fold
	// own has the traits of each node, and between those that Neighbours gives for it and the next one.
	own, between  []Traits
	counts        [32]int
	some, several Traits
}

// NewTally returns the tally of a configuration. If the predicate does not consist of folds, it never accepts.
func NewTally(predicate model.Predicate, c *model.Configuration) *Tally {
	t := &Tally{}
	start := Of(predicate)
	if start == nil {
		return t
	}
	first, isFold := start(c.Network, false).(folding)
	if !isFold {
		return t
	}
	for i := range first.task.folds {
		traits := make([]Traits, 2*len(c.Nodes))
		added := foldTally{Fold: &first.task.folds[i], own: traits[:len(c.Nodes)], between: traits[len(c.Nodes):]}
		t.folds = append(t.folds, added)
	}
	for v := range c.Nodes {
		t.Update(c, v)
	}
	return t
}

// HasFolds reports whether the tally can ever accept.
func (t *Tally) HasFolds() bool { return len(t.folds) > 0 }

// Update takes in a change of one node or of its inbox. It reads no other node.
func (t *Tally) Update(c *model.Configuration, v int) {
	t.node = *NodeOf(c, Read{Node: v})
	for i := range t.folds {
		fold := &t.folds[i]
		traits := fold.Of(c.Network, &t.node)
		if fold.Inbox != nil {
			for port, count := range t.node.Inbox {
				traits = fold.Inbox(traits, port, min(count, largestCount))
			}
		}
		counted := ^fold.Shared | fold.Undecided
		fold.recount(fold.own[v]&counted, traits&counted)
		fold.own[v] = traits
		if fold.Neighbours != nil {
			fold.updateBetween(v)
			fold.updateBetween((v + len(fold.own) - 1) % len(fold.own))
		}
	}
}

func (f *foldTally) updateBetween(behind int) {
	ahead := (behind + 1) % len(f.own)
	traits := f.Neighbours(f.own[behind]&f.Shared, f.own[ahead]&f.Shared)
	f.recount(f.between[behind], traits)
	f.between[behind] = traits
}

// recount replaces the traits of one node in the counts.
func (f *foldTally) recount(before, after Traits) {
	for changed := before ^ after; changed != 0; changed &= changed - 1 {
		bit := bits.TrailingZeros32(uint32(changed))
		trait := Traits(1) << bit
		if after.Has(trait) {
			f.counts[bit]++
		} else {
			f.counts[bit]--
		}
		f.some = f.some&^trait | trait.If(f.counts[bit] > 0)
		f.several = f.several&^trait | trait.If(f.counts[bit] > 1)
	}
}

// Accepts reports whether the predicate is certain to accept the configuration.
func (t *Tally) Accepts() bool {
	for i := range t.folds {
		fold := &t.folds[i]
		if fold.some.Has(fold.Undecided) || !fold.Accepts(fold.some, fold.several&fold.Counted) {
			return false
		}
	}
	return t.HasFolds()
}
