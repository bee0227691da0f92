// Package portfolio decides which methods work on a problem, for how long, and what their answers add up to.
// It is the only package that names a method. Checks, sweeps and the explorer all come through it.
//
// No method is the best everywhere, and nothing tells beforehand which one will be. So they compete:
//
//  1. A [Portfolio] is an ordered list of methods, each with its [Abilities] (methods.go). The options only
//     narrow that list (portfolio.go).
//  2. A [Scheduler] runs a race between them (race.go). It deals out work in rounds, and after each round it
//     takes the reports of the methods that have finished, in the order of the list.
//  3. The reports are merged property by property (merge.go). A property is unknown until one proves or refutes it.
//  4. A method stays in the race only while it could add something that is still wanted (wanted.go). The race
//     is over when none is left. If the user forced a method and that leaves something open, the others get a
//     race of their own. If something is still open in the end, the outcome names the limit (unfinished.go).
//
// Work is counted and never timed, and each method counts alike in every run. Unless a limit is met, the winner is
// therefore the same on every machine and with any number of workers.
//
// For example, take a ring of 30 nodes. In the first round the breadth-first search runs alone, since that is all
// that a small instance needs. It does not finish, so the decision diagram joins. Some rounds later the diagram
// has proved every property and knows every figure. The search could add nothing, and is withdrawn.
//
// Two things happen beside the race. A forced method that does not list is accompanied by a short search by levels,
// which can only refute (scout.go). And a figure that the winner has left out is asked for afterwards (figures.go).
//
// A sweep also offers whole sets of instances to the methods that take them (sets.go). There the rival is
// checking the instances one by one, which is not run but estimated from samples. For the instances that it does
// check one by one, it holds a trial on one of them, and lets the winner go first on those like it (trial.go).
//
// Every constant that steers this is in constants.go.
package portfolio
