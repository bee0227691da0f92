// Package reduced is the method that leaves out orders of steps which cannot matter: a partial-order reduction.
//
// A channel is a port of a node, or the node's moves without a pulse. Steps of different nodes commute, and never
// disable each other. So from each configuration the search takes only the steps of some enabled channels that
// lead. A set of channels leads if, whatever can happen while they are withheld, each of them stays enabled and
// its step could as well have come first.
//
// For example, a node of an echo wave waits for two more pulses, and one of them is there. Its neighbours can send
// it only one other, and both orders take the node to the same state and send the same. So the search delivers the
// pulse at once, and tries nothing else.
//
// A look-ahead finds such sets:
//
//   - walk.go explores one node, given a supply of pulses on each port. It finds the most that the node can send,
//     or checks that a withheld step commutes with all that the node can do. memo.go remembers the answers.
//   - bounds.go works out the supplies, as a fixpoint over the nodes. Where an automaton is small, closure.go gives
//     coarser ones that need only a look at the neighbours.
//   - choose.go tries single channels, the cheapest first, and then larger sets. A look-ahead that grows too large
//     gives up, which costs only reduction.
//
// The search (search.go, worker.go) follows chains of single steps without storing them, and stores the
// configurations at which chains end (graph.go). If that graph is finite and has no cycle, then no execution is
// infinite, and the graph has every final configuration with every total of pulses that leads to it. Otherwise the
// problem goes to another method. plan.go says which properties this decides, and judge.go judges them.
//
// Workers share the tables and the memo, which also outlive a problem. No choice depends on what these happen to
// hold: each answer, and its cost, is a function of the question alone.
package reduced
