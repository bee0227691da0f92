package results

import "github.com/cocheck/cocheck/model"

// A Sweep is the result of checking every instance within some bounds.
//
// Instances are ordered as by [Scope.Compare]. A sweep that
// stops at a violation counts all smaller sizes and the violating class, so that
// its figures do not depend on workers or shards, unless a limit is met.
type Sweep struct {
	Header
	Verdict   Verdict      `json:"verdict"`
	Algorithm model.Source `json:"algorithm"`
	Scope     Scope        `json:"scope"`
	// Shard is set if this is the result of only one shard of the sweep.
	Shard *Shard `json:"shard,omitempty"`
	// ByParts says that the work was divided among the shards in parts, which are sets of
	// instances for a decision diagram, and not in single symmetry classes. Shards that
	// differ in this cannot be merged.
	ByParts bool `json:"by_parts,omitempty"`
	// JoinsNumberings says that the shards were dealt all port numberings of a graph at once, where
	// that was possible. Shards that differ in this cannot be merged either.
	JoinsNumberings bool `json:"joins_numberings,omitempty"`
	// Method is the last of [Methods] that covered some of the instances.
	Method Method `json:"method,omitempty"`
	// Stop is set if the sweep did not get to every instance.
	Stop Stop `json:"stop,omitempty"`

	Tally
	// Graphs counts the graphs with at least one instance. It is zero on rings.
	Graphs int64  `json:"graphs,omitempty"`
	Sizes  []Size `json:"sizes"`
	// Variants has the tallies for each value of the constants in Scope.Vary,
	// unless the sweep stopped at a violation.
	Variants []Variant `json:"variants,omitempty"`
	// GraphSets says, in a shard of a family, which graphs Graphs counts, so that [Merge] counts each once.
	GraphSets GraphSets `json:"graph_sets,omitempty"`
	// Properties has each one's status over all instances, with the trace of
	// the smallest instance that violates it.
	Properties []Property `json:"properties"`
	// Chances has, if Scope.Chances is set, the range of each event on each size. If
	// that is not known of every instance, there are none, and ChancesUnknown says why.
	Chances        []SweptChance `json:"chances,omitempty"`
	ChancesUnknown string        `json:"chances_unknown,omitempty"`
	// Cost has, if Scope.Cost names axes, a row for each of their values, in ascending order. A sweep that
	// stopped has only the rows that it has finished.
	Cost []CostRow `json:"cost,omitempty"`
	// CostConjecture is an expression in the script language that gives the Max of every row, if one was found.
	CostConjecture string `json:"cost_conjecture,omitempty"`
	// Counterexample is the check of the smallest violating instance.
	Counterexample *Check `json:"counterexample,omitempty"`
	// Undecided is the check of the smallest inconclusive instance.
	Undecided *Check `json:"undecided,omitempty"`
	// GraphFile is set if the graph came from a file.
	GraphFile *GraphFile `json:"graph_file,omitempty"`
	// Warnings is nil only in a result of release 1.0, which did not look for any.
	Warnings []Warning `json:"warnings,omitzero"`
	// Strict says that a pass with a warning counts as inconclusive.
	Strict bool `json:"strict,omitempty"`
	// Comparisons has, in a complete shard, what a merge needs for the comparison warnings.
	Comparisons []model.Comparison `json:"comparisons,omitempty"`
	// Unreached lists, after a pass, the lines of node code that never ran.
	Unreached []model.Position `json:"unreached,omitempty"`
	Seconds   float64          `json:"seconds"`
}

// Scope says which instances a sweep covers, and how.
type Scope struct {
	MinNodes int `json:"min_nodes"`
	MaxNodes int `json:"max_nodes"`
	// IDs run from MinID to MaxID, and repeat if Duplicates is set.
	MinID      int  `json:"min_id"`
	MaxID      int  `json:"max_id"`
	Duplicates bool `json:"duplicates"`
	// Flips says that every flip vector is covered.
	Flips bool `json:"flips"`
	// Inputs are the values of which every vector is covered.
	Inputs []model.Value `json:"inputs,omitempty"`
	// Graph is the network, if that is not a ring.
	Graph []model.Edge `json:"graph,omitempty"`
	// Ports and Names are those of Graph, as in [model.Instance].
	Ports [][2]int `json:"ports,omitempty"`
	Names []string `json:"names,omitempty"`
	// Graphs names a family that replaces the rings. If it is [ListedGraphs],
	// ListDigest identifies the list.
	Graphs     string `json:"graphs,omitempty"`
	ListDigest string `json:"list_digest,omitempty"`
	// NoGraphs are the sizes of which the family has no graph.
	NoGraphs []int `json:"no_graphs,omitempty"`
	// AllPorts says that every port numbering of each graph is covered.
	AllPorts bool `json:"all_ports,omitempty"`
	// Leader says that every position of the leader is covered.
	Leader bool `json:"leader,omitempty"`
	// FixedIDs says that nothing reads an ID, so that the only assignment is 1 to n.
	FixedIDs bool `json:"fixed_ids,omitempty"`
	// Vary has the constants of which each value is covered.
	Vary []Constant `json:"vary,omitempty"`
	// Assumes says that the algorithm's assumption left instances out of count.
	Assumes bool `json:"assumes,omitempty"`
	// OneByOne says that instances are never searched as a set, because each has its own advice or neighbours.
	OneByOne bool `json:"one_by_one,omitempty"`
	// Rotations and Reflections say which instances were taken as equivalent.
	Rotations   bool `json:"rotations"`
	Reflections bool `json:"reflections"`
	// Automorphisms and EquivalentIDs say the same of a graph's symmetries, and
	// of the assignments of IDs that nothing reads.
	Automorphisms bool `json:"automorphisms,omitempty"`
	EquivalentIDs bool `json:"equivalent_ids,omitempty"`
	KeepGoing     bool `json:"keep_going"`
	// Chances says that probabilities were worked out.
	Chances bool `json:"chances,omitempty"`
	// Cost has the axes by which the pulses of complete executions were worked out.
	Cost []Axis `json:"cost,omitempty"`
	// MaxStates is the limit for each instance, if any.
	MaxStates int64 `json:"max_states,omitempty"`
}

// ListedGraphs is the family of the graphs that the caller listed.
const ListedGraphs = "listed"

// A Constant is one of an algorithm's, with the values that a sweep gives it.
type Constant struct {
	Name   string   `json:"name"`
	Values []string `json:"values"`
}

// A Variant has the tallies for one value of each constant that a sweep varies.
type Variant struct {
	// Values are in the order of Scope.Vary.
	Values []string `json:"values"`
	Sizes  []Size   `json:"sizes"`
}

// A Shard is number Index of Count shards, counted from 1.
type Shard struct {
	Index int `json:"index"`
	Count int `json:"count"`
}

// A Tally counts instances. All but Checked and States count every member of a
// symmetry class. A count that does not fit is the largest int64: see [Tally.Exact].
type Tally struct {
	Instances    int64 `json:"instances"`
	Checked      int64 `json:"checked"`
	Violating    int64 `json:"violating"`
	Inconclusive int64 `json:"inconclusive"`
	States       int64 `json:"states"`

	large [5]digits
}

// A Size is the tally for one number of nodes.
type Size struct {
	Nodes int `json:"nodes"`
	Tally
}
