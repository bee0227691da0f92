package script

import (
	"slices"

	"go.starlark.net/starlark"

	"github.com/cocheck/cocheck/model"
)

// With symmetric = True, a sweep checks one instance for all its images, and which one depends on
// the method. The script promises that its functions give the same answer on each image, but they
// need not make the same comparisons: a loop that returns early meets other nodes if another is first.
// So that the warnings do not depend on the method, the functions also run on the images for
// as long as that can tell more.

// includingImages returns the function for a sweep that uses symmetry.
func (f *netFunction) includingImages() *netFunction {
	including := *f
	including.withImages = true
	return &including
}

// compareOnImages calls the function on the images of its argument, only for the comparisons that it makes.
func (f *netFunction) compareOnImages(net *netValue) {
	if !f.withImages || f.subjects.Settled() {
		return
	}
	for _, image := range images(net.network) {
		moved := *net
		moved.image = image
		moved.nodes = nil
		// By the script's promise, the result is the one that is already known.
		_, _ = f.script.program.NewMachine(nil).Call(f.function, starlark.Tuple{&moved}, nil)
	}
}

// images returns the other orders in which the nodes of a network can be listed without changing it.
// On a ring they are the rotations, and on a graph the automorphisms that keep every port number.
func images(network *model.Network) (orders [][]int) {
	for first := 1; first < network.Size(); first++ {
		if network.IsRing() {
			orders = append(orders, rotationFrom(first, network.Size()))
		} else if order, exists := automorphismFrom(first, network); exists {
			orders = append(orders, order)
		}
	}
	return orders
}

func rotationFrom(first, size int) []int {
	order := make([]int, size)
	for place := range order {
		order[place] = (first + place) % size
	}
	return order
}

// automorphismFrom returns the one that keeps every port number and lists a node first. There is at
// most one, because the image of a node determines the image of the neighbour on each of its ports.
func automorphismFrom(first int, network *model.Network) (order []int, exists bool) {
	const unknown = -1
	order = slices.Repeat([]int{unknown}, network.Size())
	order[0] = first
	for queue := []int{0}; len(queue) > 0; queue = queue[1:] {
		v := queue[0]
		if network.Degree(v) != network.Degree(order[v]) {
			return nil, false
		}
		for port := range network.Degree(v) {
			peer := network.Peer(v, port)
			peerOfImage := network.Peer(order[v], port)
			if order[peer.Node] == unknown {
				order[peer.Node] = peerOfImage.Node
				queue = append(queue, peer.Node)
			}
			if order[peer.Node] != peerOfImage.Node || peer.Port != peerOfImage.Port {
				return nil, false
			}
		}
	}
	return order, !slices.Contains(order, unknown)
}
