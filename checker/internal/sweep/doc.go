// Package sweep verifies every instance within some bounds, from the smallest up.
//
// The bounds give a [Family] (bounds.go): all labellings of the rings or of one network (labellings.go), or of
// many graphs (graphs.go). A labelling gives each node its ID, flip and input, and places the leader. Instances
// that a symmetry maps to each other have the same verdict, so they form a [Class], and one stands for all.
//
// There are two ways to get through a family, and a sweep mixes them.
//
// One by one: the classes become jobs (jobs.go). Small ones are checked side by side, one on each worker
// (side_by_side.go), by the method that won a trial on one like them (trials.go).
// One that is large, or whose trace is needed, is checked alone with all workers (alone.go).
// Either way they are recorded strictly in order (record.go), so that the workers do not change the result.
//
// In sets: a block is the instances with one number of nodes and one largest ID (blocks.go). A large block is
// divided into parts (divide.go), and each part is offered to the scheduler as one set (parts.go). A part that
// proves too much is halved. One that costs more than its instances would is given back, and those instances
// are then checked one by one. In a family of graphs, each network has such a sweep of its own (networks.go).
//
// Where nothing but the nodes' code can see the ports, one numbering of a graph stands for all (joined.go). If the
// nodes treat their ports alike, that only makes the classes larger. Otherwise the whole graph is one job, which
// falls back on single numberings unless it passes (whole_graphs.go).
//
// Whatever has been checked, a class or a part, becomes a small [results.Sweep], and a [results.Accumulator] adds
// those up. The store keeps that accumulator and the place where the sweep stands, which is all that a resume needs.
package sweep
