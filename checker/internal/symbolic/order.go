package symbolic

import (
	"cmp"
	"math"
	"slices"

	"github.com/cocheck/cocheck/model"
)

// A diagram must remember, across each cut between two of its variables, what has passed
// over the edges of the network that cross the cut. Its size is therefore about
// exponential in the number of those edges, and the order of the nodes decides everything.

// searchedNodes bounds the effort for an order, which grows with the third power of the nodes and more. So many
// are tried as the first, and a graph with more keeps its greedy order. A dense one is far too large to check anyway.
const searchedNodes = 64

// mostDistinct returns the node that is likeliest to set the pace for the others, and so belongs on top.
func mostDistinct(net *model.Network) int {
	if leader := net.Instance().Leader; leader != nil {
		return *leader
	}
	return slices.Index(net.Instance().IDs, net.MaxID())
}

// nodeOrder lists the nodes from the top of the diagram down. It begins with the
// given node if that costs nothing, since the top node's state is remembered longest.
func nodeOrder(net *model.Network, top int) []int {
	n := net.Size()
	fromTop := make([]int, n)
	for i := range fromTop {
		fromTop[i] = (top + i) % n
	}
	if net.IsRing() {
		return fromTop
	}
	best := fromTop
	leastCost := math.Inf(1)
	for _, start := range fromTop[:min(n, searchedNodes)] {
		order := growOrder(net, start)
		if cost := cutCost(net, order); cost < leastCost {
			best = order
			leastCost = cost
		}
	}
	if n > searchedNodes {
		return best
	}
	return improveOrder(net, best)
}

// growOrder adds one neighbour at a time: the one that widens the cut least, and
// of those the one that has been waiting longest.
func growOrder(net *model.Network, start int) []int {
	// Adding a node puts its edges into the cut, but takes out those that were in it.
	widening := make([]int, net.Size())
	for v := range widening {
		widening[v] = net.Degree(v)
	}
	var order []int
	met := make([]bool, net.Size())
	met[start] = true
	for waiting := []int{start}; len(waiting) > 0; {
		next := slices.MinFunc(waiting, func(a, b int) int { return cmp.Compare(widening[a], widening[b]) })
		order = append(order, next)
		waiting = slices.DeleteFunc(waiting, func(v int) bool { return v == next })
		for port := range net.Degree(next) {
			peer := net.Peer(next, port).Node
			widening[peer] -= 2
			if !met[peer] {
				met[peer] = true
				waiting = append(waiting, peer)
			}
		}
	}
	return order
}

// improveOrder moves one node at a time to another place, for as long as that lowers the cost.
func improveOrder(net *model.Network, order []int) []int {
	leastCost := cutCost(net, order)
	for improved := true; improved; {
		improved = false
		for from := range net.Size() {
			for to := range net.Size() {
				others := slices.Delete(slices.Clone(order), from, from+1)
				moved := slices.Insert(others, to, order[from])
				if cost := cutCost(net, moved); cost < leastCost {
					order = moved
					leastCost = cost
					improved = true
				}
			}
		}
	}
	return order
}

// cutCost estimates the size of a diagram with the nodes in that order: 2 to the width of each cut, summed.
func cutCost(net *model.Network, order []int) (cost float64) {
	// A wider cut would overflow a float64.
	const widest = 1000
	isAbove := make([]bool, len(order))
	width := 0
	for _, v := range order {
		for port := range net.Degree(v) {
			if peer := net.Peer(v, port).Node; isAbove[peer] {
				width--
			} else if peer != v {
				width++
			}
		}
		isAbove[v] = true
		cost += math.Ldexp(1, min(width, widest))
	}
	return cost
}

// A layout gives a variable to each node's state and to each link's count.
type layout struct {
	// variables counts them.
	variables int
	// state is indexed by node.
	state []int
	// sendsOn has, for each node and port, the variable of the link that leaves there.
	sendsOn [][]int
}

// ringLayout follows each node's state by the link from its clockwise neighbour, and then by the link to it.
// On published elections that takes between a tenth and a half less work than the layout for graphs.
func ringLayout(net *model.Network, order []int) layout {
	l := layout{state: make([]int, len(order)), sendsOn: make([][]int, len(order))}
	for v := range l.sendsOn {
		l.sendsOn[v] = make([]int, net.Degree(v))
	}
	for _, v := range order {
		clockwise := net.ClockwisePort(v)
		neighbour := net.Peer(v, clockwise)
		l.state[v] = l.newVariable()
		l.sendsOn[neighbour.Node][neighbour.Port] = l.newVariable()
		l.sendsOn[v][clockwise] = l.newVariable()
	}
	return l
}

// newLayout puts each link of a graph next to its sender, on the side of its receiver. So a node in the middle
// of a path has three variables: the link to the node above, its state, and the link to the node below.
func newLayout(net *model.Network, order []int) layout {
	if net.IsRing() {
		return ringLayout(net, order)
	}
	l := layout{state: make([]int, len(order)), sendsOn: make([][]int, len(order))}
	place := make([]int, len(order))
	for i, v := range order {
		place[v] = i
	}
	for _, v := range order {
		placeOfReceiver := func(port int) int { return place[net.Peer(v, port).Node] }
		ports := make([]int, net.Degree(v))
		upward := 0
		for port := range ports {
			ports[port] = port
			if placeOfReceiver(port) < place[v] {
				upward++
			}
		}
		slices.SortStableFunc(ports, func(a, b int) int { return cmp.Compare(placeOfReceiver(a), placeOfReceiver(b)) })
		l.sendsOn[v] = make([]int, len(ports))
		for _, port := range ports[:upward] {
			l.sendsOn[v][port] = l.newVariable()
		}
		l.state[v] = l.newVariable()
		for _, port := range ports[upward:] {
			l.sendsOn[v][port] = l.newVariable()
		}
	}
	return l
}

func (l *layout) newVariable() int {
	l.variables++
	return l.variables - 1
}
