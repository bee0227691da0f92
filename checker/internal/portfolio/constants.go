package portfolio

// These constants steer which method gets how much work and memory. They can decide whether a verdict is reached
// within the user's limits, but never which. Work is in the units of [method.Effort], of which 25 million take about
// a second. The part "auto" of the benchmark measures what they cost.

// The rounds of a race.
const (
	// headStart is the work that the first method may do alone. It is about a hundredth of a second, which is
	// enough for an instance that a person would follow by hand, and so spares those the start of the others.
	headStart = 1 << 18
	// A round lasts 1/roundsPerDoubling of the work so far, which is thus the most that the losers do in vain
	// after the winner has finished. It lasts at least shortestRound, as each round makes the methods wait.
	roundsPerDoubling = 16
	shortestRound     = 1 << 16
	// A method that can at best refute gets 1/RefuterDivisor of the work that the others get.
	RefuterDivisor = 16
	// Where all figures are waited for, a method without them only secures the verdict in case of a limit. It gets
	// 1/fallbackDivisor of the work, from fallbackStart on. With as much as the others, two cores took 1.7 times as
	// long, and short checks paid for its start.
	fallbackDivisor = 4
	fallbackStart   = 1 << 21
	// A space is out of reach for listing once it is known to have outOfReach states for each unit of work so far.
	outOfReach = 16
	// Up to earlyWork, a listing method counts as one that only refutes when the space is out of its reach. After
	// that it gets its full work again, since a shallow violation is then likelier than a quick proof.
	earlyWork = 1 << 24
)

// The memory in a race.
const (
	// fixedMemoryFraction goes to a method with FixedMemory, and the rest to the others until it has left. The
	// others can pause and get all of the memory later, so they need less.
	fixedMemoryFraction = 0.75
	// While such a method runs, another may hold leastRoom bytes, and roomPerWork more for each unit of work.
	// Without this, the loser would set the peak memory of a short check.
	leastRoom   = 2 << 20
	roomPerWork = 16
)

// The scout of a forced method: see scout.go.
const (
	// scoutStates is how far the scout looks. It takes a few hundredths of a second on a small network.
	scoutStates = 1 << 16
	// The scout joins after scoutEarly work if the forced method has met fewer states than listing would have by
	// then, as when a counter grows for ever. Otherwise it joins after scoutLate.
	scoutEarly = 1 << 20
	scoutLate  = 1 << 25
)

// Figures that the winner has left out.
const (
	// listableStates is safely more than the configurations that can be listed in a minute.
	listableStates = 1 << 32
	// pulsesWorkPerState limits another method that is asked for the range of pulses. It is about what listing
	// would need to work that out on its graph.
	pulsesWorkPerState = 64
)

// The instances of a sweep, one by one.
const (
	// Up to so many states, an instance is checked on one worker while the other workers check others. That has
	// the least overhead. With a rival method the limit is lower, since the rival may be much faster.
	smallStates             = 1 << 20
	smallStatesWithoutRival = 1 << 22
	// In a trial, the first method's head start is only about what the others need to start. A trial is given up
	// after longestTrial, since on instances of that size a race on each costs little more than the winner alone.
	trialHeadStart = 1 << 14
	longestTrial   = 1 << 23
	// A trial counts only 1/tableWorkDivisor of the work on tables, which the instances that it stands for share.
	tableWorkDivisor = 32
	// Of the work of an earlier trial's winner, it counts only 1/favouriteWorkDivisor.
	favouriteWorkDivisor = 4
	// On the instances that a trial stands for, its winner runs alone for so many times its work in the trial.
	favouriteHeadStartFactor = 8
)

// The instances of a sweep, in sets.
const (
	// A set is worth offering from so many nodes and instances. A diagram gains from long chains of nodes, and
	// needs enough instances to pay for its start.
	fewestNodesInSet     = 3
	fewestInstancesInSet = 256
	// Checking an instance by itself costs WorkPerInstance, one unit for each state, and workPerLevel for each
	// level. These were fitted to sweeps of the paper's algorithms and of the examples.
	WorkPerInstance = 900
	workPerLevel    = 10
	// That assumes tables from earlier instances. On new ones it costs about newTablesFactor times as much.
	newTablesFactor = 8
	// SamplesPerSet is the number of instances from which the cost of a set is estimated. A sample can cost more
	// than the whole set, so it is cut off at firstSampleStates. It is taken again, up to lastSampleStates, only
	// once the set has used up the work that the first estimate allows.
	SamplesPerSet     = 2
	firstSampleStates = 1 << 14
	lastSampleStates  = 1 << 20
	// A set may take setWorkFraction of the work that its instances would take one by one, so a wrong choice
	// takes less than twice as long as the right one.
	setWorkFraction = 0.75
	// A method that the user has named may take forcedSetWorkFactor times that work, and at least
	// leastForcedSetWork. It still needs a limit, since the samples can miss an instance whose space is infinite.
	forcedSetWorkFactor = 16
	leastForcedSetWork  = 1 << 22
	// So many instances would take minutes one by one, however small they are. A set of them has no limit on work.
	hopelessInstances = 1 << 22
	// comparisonMemory is for comparing a script's bound on pulses between instances, which runs no node.
	comparisonMemory = 64 << 20
)
