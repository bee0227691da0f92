package checker

import (
	"github.com/cocheck/cocheck/checker/internal/bfs"
	"github.com/cocheck/cocheck/checker/internal/symbolic"
	"github.com/cocheck/cocheck/checker/internal/verify"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// Options adjust a search. The zero value is a good default.
type Options struct {
	// Properties replace the algorithm's claims.
	Properties []model.Property
	// KeepGoing explores everything instead of stopping at the first violation.
	KeepGoing bool
	// Strict turns a pass with a warning into an inconclusive result.
	Strict bool
	// Chances has a sweep work out the algorithm's probabilities, as a check always
	// does. It then lists the configurations of each instance, whatever the Method.
	Chances bool
	// Method defaults to [results.MethodAuto], which means [results.MethodBFS] under
	// MaxStates, and in a check with a Store. What [results.MethodSymbolic] cannot
	// express, such as a chance or a predicate written in Go, goes to the other method.
	Method results.Method
	// Workers is the most goroutines that search at once, by default one for each core.
	// Fewer are used if Memory is too small for them all.
	Workers int
	// MaxStates limits the configurations that are listed for each instance. Zero is no limit.
	MaxStates int64
	// Memory is the budget in bytes. It defaults to [DefaultMemory].
	Memory int64
	// Store is a folder that holds what does not fit in Memory, and from which
	// the same call resumes. A program that is built for WebAssembly, or with the
	// tag cocheck_nostore, has no database linked in, and Store is an error there.
	Store string
	// Progress is called a few times a second, from one goroutine at a time.
	Progress func(Progress)
	// Note is told, in one sentence, of what the user should know and is no part
	// of the result, such as that an older store's answers are worked out again.
	// It never runs at the same time as Progress.
	Note func(string)

	// These let tests take small instances down the paths meant for large ones.
	tune     bfs.Tuner
	diagrams *symbolic.Tuning
}

func (o Options) internal(r *reporter) verify.Options {
	return verify.Options{
		Properties: o.Properties, KeepGoing: o.KeepGoing, Strict: o.Strict, Workers: o.Workers,
		MaxStates: o.MaxStates, Memory: o.Memory, Store: o.Store, Note: r.note, Tune: o.tune,
		Method: o.Method, Diagrams: o.diagrams, Chances: o.Chances, StoreBackend: storeBackend,
	}
}

// Progress is a snapshot of a running search.
type Progress struct {
	// Phase says what is being done, such as "exploring".
	Phase  string
	States int64
	// Depth is the level being explored. It is zero in a sweep.
	Depth int
	// Done of Total units of the phase are finished. Total is zero if unknown.
	Done, Total int64
}

// Bounds say which instances a sweep covers. Flips, inputs and the
// positions of a leader follow from the algorithm.
type Bounds struct {
	MinNodes, MaxNodes int
	// IDs run from 1 to MaxID, or from 0 under ZeroID. If nothing reads an ID,
	// MaxID may be zero, and the only assignment is then 1 to n.
	MaxID  int
	ZeroID bool
	// Duplicates lets IDs repeat.
	Duplicates bool
	// Graph replaces the rings by one network, whose size MinNodes and MaxNodes default to.
	Graph []model.Edge
	// NoSymmetry explores every instance, not one for each class.
	NoSymmetry bool
	// Shard, if set, picks one part of the sweep. [results.Merge] joins the parts.
	Shard *results.Shard

	// Ports and Names go with Graph, as in [model.Instance].
	Ports [][2]int
	Names []string
	// Graphs replaces the rings by a family of simple graphs, each once up to
	// isomorphism: "trees", "bridgeless" or "connected".
	Graphs string
	// Graph6 does the same with a list of simple connected graphs in nauty's
	// format, whose sizes MinNodes and MaxNodes default to.
	Graph6 []string
	// Numberings says whether "all" port numberings of a graph are covered, or
	// "one". The default is "one" with Graph, and "all" with a family.
	Numberings string

	// Vary repeats the sweep for each combination of values of some constants.
	Vary []results.Constant
	// Load returns the algorithm with the given constants, which are its own
	// Params and one value of each in Vary. Each property that is named like one of
	// its claims or lemmas is taken from it. A claim that the caller has added to
	// the algorithm must be added here too.
	Load func(params map[string]string) (*model.Algorithm, error)
}

// Simulation adjusts [Simulate].
type Simulation struct {
	// Properties replace the algorithm's claims.
	Properties []model.Property
	// Seed picks the steps, or under FIFO only the alternatives.
	Seed uint64
	// FIFO delivers pulses in the order in which they were sent, clockwise ones first.
	FIFO bool
	// MaxSteps cuts an execution off. It defaults to 100,000.
	MaxSteps int
}
