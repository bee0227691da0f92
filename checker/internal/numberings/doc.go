// Package numberings makes one algorithm that stands for another under all port numberings of a graph.
//
// A numbering is one permutation at each node, and each is chosen independently of the others. So take the ports of
// any one numbering as the names of the node's links. Every other numbering then gives the node another automaton on
// the same links, and it is enough to find one automaton that can do all that those do. There are two ways.
//
// The node may treat its ports alike (alike.go). The echo wave does: it remembers the port of its parent, so its
// local states differ from one numbering to the next, but it sends and listens on the same links. Its own automaton
// then stands for all, whatever the degree.
//
// Otherwise the automaton's state is a set: the local state under each numbering that the node's behaviour so far
// leaves possible (state.go). A move branches only where the members differ in what they send, listen on or show.
// A node that counts rounds with all its neighbours and then sends on port 0 is in one state while it counts, and
// then has a choice of links. A set can have as many members as the factorial of the degree, so that is for small
// degrees.
//
// Either way, each execution under each numbering is one of the joint algorithm, with the same statuses and the same
// pulses on each link, and it is as fair there. Where the joint algorithm cannot go on, as beyond the part of an
// infinite table that was compared, the node fails. So a pass, which includes no-error, is a pass under every
// numbering for the properties that carry over (properties.go). Anything but a pass says nothing, and the caller
// has to check real numberings.
//
// Tables have states that no execution reaches. They are therefore built in a trial (see package trial), and a line
// or a comparison counts only once a search has made the move (automaton.go).
package numberings
