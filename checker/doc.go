// Package checker explores every execution of a content-oblivious algorithm, in
// which nodes send only empty pulses, under every order of delivery.
//
// [Check] decides an algorithm's claims on one instance, and [Sweep] on all
// instances within some [Bounds]. The algorithm is a [model.Algorithm], written in
// Go or loaded by package algorithms, and package results prints what comes back.
// [Hunt] looks for a violation with random runs, where those cannot finish.
// [Replay], [ReplaySchedule] and [Simulate] run a single execution. [Solitude] and
// [Anonymous] carry out two arguments of Frei, Gelles, Ghazy and Nolin.
//
// # Verdicts
//
// A property holds only if every reachable configuration was explored and compared
// exactly. It is violated only by a counterexample that the unoptimised model has
// replayed, or by a complete search in which nothing satisfies its Sometimes.
// Everything else is inconclusive: a limit, a deadline or a cancelled context is
// no error. An error means bad input or an I/O failure.
//
// Unless a limit is met, nothing in a result but its time depends on the number of
// workers or on a resume. With a given method, a store changes only what fits in memory.
//
// # Fairness
//
// An infinite execution counts only if it is fair. A link is owed a delivery if its
// node listens on that port again and again with a pulse pending, and a node that
// can step does not stand still for ever. A choice is owed nothing. So a relay that
// stops when it hears from port 1 does terminate if it waits on both ports, and does
// not if it polls port 1 only after a poll of port 0 has failed.
//
// # Claims about whole executions
//
// A [model.Property] with Eventually, Repeatedly or Stably speaks of every fair
// execution. Its counterexample is a lasso, or an execution that ends and so stays
// in its last configuration. That of UniqueOutcome has a second execution: see
// [results.Trace.OtherTrace]. A check also gives the range of each [model.Chance].
package checker
