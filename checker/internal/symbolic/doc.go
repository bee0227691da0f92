// Package symbolic is the method that holds all configurations in one decision
// diagram, which is often tiny next to their number.
//
// A configuration is a vector with a variable for each node's local state and one for each link's count of
// pulses. Package diagram keeps sets of such vectors, and knows nothing of nodes or pulses. A check goes like this:
//
//  1. A [system] lays the variables out (system.go, order.go, winner.go), and knows what moves do (moves.go).
//  2. Saturation builds the [stateSpace] of all reachable vectors (space.go). The algorithm's code runs only
//     for the local moves that saturation meets (relation.go).
//  3. An [examiner] finds the violations of each property (examiner.go): first those that a level shows
//     (levels.go, judgement.go), then those of whole executions (executions.go). Each is a question to a set:
//     which configurations a predicate rejects (predicate.go, conditions.go), where there are fair cycles
//     (circulation.go, cycles.go, idle.go), whether endings differ (outcomes.go), and how many pulses can be
//     sent (pulses.go).
//  4. An [instanceSolver] (instance.go) adds a counterexample to each violation (counterexamples.go, paths.go,
//     lasso.go). That completes the verdict. Only then does it measure distances from the start (distance.go),
//     by which it shortens the counterexamples, and work out the figures (figures.go).
//
// For example, "no pulse is left in the end" is decided by selecting the vectors in which no node can move,
// and of those the ones with a positive count. If that set is empty the claim holds. Otherwise its nearest
// member ends the counterexample, which is found by stepping back to a member of the level before, and so on.
//
// A sweep has many instances checked at once. A node's local states are then tagged with its [role], which is the
// ID, flip and input that it started from, and steps 1 to 3 are the same. In place of step 4, a [setSolver]
// counts the instances that have a violation, and names the first (set.go and the files named after it).
//
// One shortcut comes before all this: the two directions of a ring may be independent (product.go).
//
// A limit ends the work by way of [diagram.Abort], so the functions here return no errors.
package symbolic
