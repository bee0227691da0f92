// Package random runs random executions on one instance, judges them, and shortens those that violate a claim. It
// can only refute.
//
// A [Runner] takes steps on the nodes' tables (execution.go), so a step costs a few lookups for each port of the node
// that moves, however large the network is. Three things look at each step, and each of them keeps to that cost:
//
//   - The adversary picks the next step (adversary.go). A uniform choice almost never holds one pulse back for long,
//     which is how most of these algorithms fail, so each run draws one of several kinds.
//   - The judge asks package claims about a configuration, but only where the answer may have changed (judge.go).
//   - The loop finder notices when the execution has come back to an earlier configuration (loops.go).
//
// A run depends only on its problem and its [Plan], and never on what the tables happen to hold. So workers that
// have run different things before still agree, and the tables can be dropped whenever they grow too large.
//
// Nothing here is trusted: package verify replays each schedule on the plain model before it is reported.
package random
