package config

import (
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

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

	// Cost names one or two axes, for each value of which the sweep reports the least and the most pulses.
	Cost []results.Axis

	// Vary repeats the sweep for each combination of values of some constants.
	Vary []results.Constant
	// Load returns the algorithm with the given constants, which are its own
	// Params and one value of each in Vary. Each property that is named like one of
	// its claims or lemmas is taken from it. A claim that the caller has added to
	// the algorithm must be added here too.
	Load func(params map[string]string) (*model.Algorithm, error)
}
