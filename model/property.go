package model

// Symmetry says which renumberings of the nodes cannot change an answer. A sweep
// explores one instance for each class that the answer cannot tell apart.
type Symmetry int

// The symmetries, each including the one before.
const (
	// Asymmetric answers may depend on which node is first.
	Asymmetric Symmetry = iota
	// Rotations do not change the answer.
	Rotations
	// Reflections do not change it either: the same port-numbered network,
	// listed in the opposite direction.
	Reflections
	// Automorphisms of a graph do not change it either: the answer ignores how
	// the nodes are numbered. Only this one counts on a graph.
	Automorphisms
)

// A Predicate judges one configuration, and returns nil if all is well. An
// error means that it could not be evaluated, which violates no-error. It must
// neither change the configuration nor keep it.
type Predicate func(*Configuration) (*Violation, error)

// A Violation says what is wrong with a configuration.
type Violation struct {
	// Message is one sentence without a full stop.
	Message string `json:"message"`
	// Nodes are where to look.
	Nodes []int `json:"nodes,omitempty"`
}

// A Property is a claim about every execution. It holds when all the conditions
// that it sets hold.
type Property struct {
	Name string
	// Summary completes the sentence "The property holds when …".
	Summary string

	// Always must accept every reachable configuration.
	Always Predicate
	// Finally must accept every final configuration, and every one from which a
	// fair execution takes only idle steps: see [Merged].
	Finally Predicate
	// Sometimes must accept at least one reachable configuration.
	Sometimes Predicate
	// Eventually, Repeatedly and Stably must accept each fair execution: at some
	// point, again and again, and from some point on. An execution that ends
	// stays in its last configuration, or goes round those of its idle steps.
	Eventually, Repeatedly, Stably Predicate
	// UniqueOutcome claims that all final configurations have the same outputs.
	UniqueOutcome bool
	// Ends claims that no fair execution has infinitely many steps that are not idle.
	Ends bool
	// Bound returns the most pulses that an execution may send, and Formula is
	// how the theorem writes that number.
	Bound   func(*Network) (int, error)
	Formula string

	// Symmetry lets a sweep skip equivalent instances.
	Symmetry Symmetry
	// IgnoresIDs promises that no condition reads an ID. See [Algorithm.IgnoresIDs].
	IgnoresIDs bool
	// ReadsTotals must be set if a predicate reads [Node.Sent] or
	// [Node.Received]. It makes them part of every local state.
	ReadsTotals bool
	// ReadsStatusOnly promises that the predicates read nothing but the network
	// and each [Node.Status], so that their answers can be remembered.
	ReadsStatusOnly bool
	// Suspect, if set, spares the checker calls of Always. It is given a node's
	// status and whether a pulse is on its way to that node. The promise is that
	// Always accepts every configuration in which Suspect is false for all nodes.
	// For "no pulse travels toward a terminated node", it would return
	// status.Terminated && pending.
	Suspect func(status Status, pending bool) bool
}

// A Chance is an event in the final configuration. Its probability is taken
// with the alternatives of each move equally likely, and may depend on the
// schedule.
type Chance struct {
	Name    string
	Summary string
	Occurs  func(*Configuration) bool
	// Event may replace Occurs where evaluating can fail. The event occurs if this predicate accepts.
	Event Predicate
	// ReadsTotals and Symmetry are as in [Property].
	ReadsTotals bool
	Symmetry    Symmetry
}
