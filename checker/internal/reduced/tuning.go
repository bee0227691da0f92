package reduced

// Tuning has the sizes that steer the search. None of them can change a finding. With tiny ones, a test makes small
// instances take the paths that are meant for large ones.
type Tuning struct {
	// ClosureStates is the size up to which an automaton counts as small, beyond the square of its degree.
	ClosureStates int
	// LocalLimit caps a look-ahead that sees only a node's neighbours, in states of the node.
	LocalLimit int
	// A look-ahead over the whole network is tried with FirstLimit, and with ever higher limits, at most LastLimit.
	FirstLimit, LastLimit int
	// WideWalk is what a walk through a large automaton may visit beyond the states that two ports account for.
	WideWalk int
	// PoolFrom is the number of ports with a limited supply from which a walk counts only their total.
	PoolFrom int
	// ChainSteps is the least number of steps after which a chain is cut.
	ChainSteps int
	// ParallelFrom is the least weight of a batch that workers divide among them.
	ParallelFrom int64
	// TableBytes is the size at which the tables are first emptied, and up to which they outlive a problem.
	TableBytes int64
}

var defaultTuning = Tuning{
	ClosureStates: 128,
	LocalLimit:    1 << 10,
	FirstLimit:    1 << 4,
	LastLimit:     1 << 18,
	WideWalk:      1 << 9,
	PoolFrom:      9,
	ChainSteps:    1 << 8,
	ParallelFrom:  1 << 11,
	TableBytes:    64 << 20,
}

const (
	// limitGrowth is the ratio of one limit of the look-ahead to the one before.
	limitGrowth = 8
	// A look-ahead may ask as many questions as its limit, each of which may visit as many states. Together they
	// may visit only visitsPerQuestion times that.
	visitsPerQuestion = 64
	// Every vertex may look ahead up to freeLimit. A higher limit needs creditPerLimit times as much credit: see
	// [search.setLastLimit]. A search begins with creditPerPair for each pair of channels, up to mostFirstCredit.
	freeLimit       = 1 << 7
	creditPerLimit  = 16
	creditPerPair   = 1 << 7
	mostFirstCredit = 1 << 22
	// visitsPerArea allows for states that differ in more than the pulses that have been consumed.
	visitsPerArea = 2
	// A chain is cut after stepsPerChannel steps for each channel, so that storing its end adds little to a step.
	stepsPerChannel = 4

	// The weight of some work counts each step and each question as 1, and the states that the answers have
	// visited as 1/visitsPerWeight. Unlike the time, it does not depend on what the memo holds.
	visitsPerWeight = 16
	// Making a record of so many channels takes about as long as a step.
	channelsPerWeight = 16
	// A chain is cut at chainWeight, and a batch aims at batchWeight, so that the method reports its work often.
	chainWeight  = 1 << 18
	batchWeight  = 1 << 16
	largestBatch = 1 << 12
)

// The time that things take, in nanoseconds on one core, and the unit of [method.Effort].
const (
	nanosPerStep           = 40
	nanosPerQuestion       = 70
	nanosPerVisit          = 120
	nanosPerEdge           = 200
	nanosPerChannel        = 2
	nanosPerJudgedNode     = 200
	nanosPerReaction       = 2500
	nanosPerScriptReaction = 12000
	nanosPerWork           = 80
)
