package numberings

import (
	"cmp"
	"slices"

	"github.com/cocheck/cocheck/checker/internal/table"
	"github.com/cocheck/cocheck/model"
)

// This file proves that a node treats its ports alike.
//
// It runs two copies of the table side by side on the same links, one of them under a permutation of the ports, and
// tries every pulse in every pair of states. If the two always have the same effects, the pairs are a bisimulation.
// Permutations with that property form a group, so it is enough to try two that generate all.
//
// That argument needs every sequence of pulses, and not just those of executions. But a table may be infinite, or
// tell ports apart only where no execution goes. So the proof may be about the table cut off at some depth, with a
// failure in the place of all states beyond. That is an automaton in its own right, and if no execution fails under
// one numbering, none gets beyond the cut under any.

// A proof says that a node treats its ports alike, up to some number of moves from its opening.
type proof struct {
	// depth is noDepth if the opening action already differs.
	depth int32
	// isWhole says that no state lies beyond it.
	isWhole bool
	// renamings has one for each generator, and isRenaming says that each pairs a state with only one other.
	renamings  []renaming
	isRenaming bool
	// metMismatch says that the table has a comparison which could give a warning.
	metMismatch bool
}

// A renaming has, for each state, the one in which the node would be under another numbering.
type renaming struct {
	ports  numbering
	images map[int32]int32
}

func (a *automaton) prove() proof {
	polls := table.AnyMerged([]table.Node{{Table: a.table}})
	if a.degree < 2 && !polls {
		return proof{depth: anyDepth, isWhole: true, isRenaming: true}
	}
	found := a.deepestProof()
	found.metMismatch = a.trial != nil && a.trial.MetMismatch()
	if polls {
		// A merged state is like any other only if it hides nothing from fairness, and only a finished table tells.
		a.trustedDepth, _ = a.tabulate(anyDepth)
		if table.MayStarve([]table.Node{{Table: a.table}}) {
			a.trustedDepth = noDepth
			return proof{depth: noDepth}
		}
	}
	// Without a renaming, nothing tells which comparisons the other numberings make.
	if found.metMismatch && !found.isRenaming {
		return proof{depth: noDepth}
	}
	return found
}

// deepestProof doubles the depth, so that a node which soon tells its ports apart costs little.
func (a *automaton) deepestProof() proof {
	for wanted := int32(1); ; wanted *= 2 {
		depth, isWhole := a.tabulate(wanted)
		found := a.proofWithin(depth)
		found.isWhole = isWhole && found.depth == depth
		if isWhole || found.depth < wanted {
			return found
		}
	}
}

func (a *automaton) mostReactions() int {
	if a.degree <= a.joint.limits.SetDegree {
		return a.joint.limits.ReactionsBesideSets
	}
	return a.joint.limits.Reactions
}

// tabulate learns the reactions of the states up to some depth, as far as the limit allows, and returns the depth
// that it has finished. It goes breadth first, which makes each state's Steps its distance from the opening.
func (a *automaton) tabulate(wanted int32) (depth int32, isWhole bool) {
	for number := int32(0); int(number) < len(a.table.States); number++ {
		depth = a.table.States[number].Steps
		size := max(int(number)*(a.degree+1), len(a.table.Moves))
		if depth > wanted || size > a.mostReactions() {
			return depth - 1, false
		}
		a.outlineOf(number)
	}
	return depth, true
}

// proofWithin moves the cut to just before each difference that it finds, until there is none.
func (a *automaton) proofWithin(depth int32) proof {
	for depth > noDepth {
		c := comparison{automaton: a, proof: proof{depth: depth, isRenaming: true}}
		if !slices.ContainsFunc(generators(a.degree), c.differsUnder) {
			return c.proof
		}
		depth = min(depth-1, c.depthOfDifference)
	}
	return proof{depth: noDepth}
}

// generators returns a swap and a rotation, of which every permutation is a product.
func generators(degree int) []numbering {
	if degree < 2 {
		return nil
	}
	swap := identity(degree)
	swap[0], swap[1] = 1, 0
	rotation := identity(degree)[1:]
	rotation = append(rotation, 0)
	return []numbering{swap, rotation}
}

// A comparison is an attempt at a proof.
type comparison struct {
	automaton *automaton
	proof     proof
	// depthOfDifference is that of the states from which the moves differ.
	depthOfDifference int32
}

// A pair is the states of the node under its own numbering and under another, after the same pulses.
type pair struct{ own, other int32 }

// differsUnder reports whether it has failed to show that a permutation changes nothing.
func (c *comparison) differsUnder(ports numbering) bool {
	a := c.automaton
	c.depthOfDifference = noDepth
	first := []arrival{a.firstArrival()}
	open, agree := c.match(first, first, ports)
	if !agree {
		return true
	}
	images := map[int32]int32{}
	seen := map[pair]bool{}
	for ; len(open) > 0; open = open[1:] {
		from := open[0]
		if seen[from] {
			continue
		}
		seen[from] = true
		images[from.own] = from.other
		c.depthOfDifference = min(a.table.States[from.own].Steps, a.table.States[from.other].Steps)
		if len(seen) > a.mostReactions() {
			return true
		}
		for link := model.NoPort; link < a.degree; link++ {
			own := a.arrivals(table.Trigger{State: from.own, Port: int32(link)})
			other := a.arrivals(table.Trigger{State: from.other, Port: ports.portOf(link)})
			next, agree := c.match(own, other, ports)
			if !agree {
				return true
			}
			open = append(open, next...)
		}
	}
	c.proof.renamings = append(c.proof.renamings, renaming{ports, images})
	c.proof.isRenaming = c.proof.isRenaming && len(images) == len(seen)
	return false
}

// match pairs off the alternatives of two reactions by their effects, and returns the pairs within the depth.
// Alternatives with one effect are paired in order. If another order was needed, the proof fails later.
func (c *comparison) match(own, other []arrival, ports numbering) (next []pair, agree bool) {
	if len(own) != len(other) {
		return nil, false
	}
	others := c.byEffect(other, ports)
	for i, one := range c.byEffect(own, identity(len(ports))) {
		if one.effect != others[i].effect {
			return nil, false
		}
		if one.effect != "" {
			next = append(next, pair{one.next, others[i].next})
		}
	}
	return next, true
}

type seenArrival struct {
	effect string
	next   int32
}

func (c *comparison) byEffect(arrivals []arrival, ports numbering) []seenArrival {
	seen := make([]seenArrival, len(arrivals))
	for i, arrived := range arrivals {
		seen[i] = seenArrival{string(c.automaton.appendEffect(nil, arrived, ports, c.proof.depth)), arrived.next}
	}
	slices.SortStableFunc(seen, func(x, y seenArrival) int { return cmp.Compare(x.effect, y.effect) })
	return seen
}
