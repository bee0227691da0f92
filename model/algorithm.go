package model

import (
	"fmt"
	"maps"
	"slices"
	"strings"
)

// Topology names the networks that an algorithm is written for.
type Topology string

// The topologies. An empty Topology means OrientedRing.
const (
	OrientedRing Topology = "oriented-ring"
	AnyRing      Topology = "ring"
	AnyGraph     Topology = "graph"
)

// An Algorithm is what every node runs, with what is claimed of it. Its
// functions must be pure and safe for concurrent use.
type Algorithm struct {
	Source
	// Summary says in one line what the algorithm does.
	Summary  string
	Topology Topology
	// Start returns a node's opening action and first local state.
	Start func(Knowledge) Move
	// Advice, if set, returns one value for each node, which Start gets as [Knowledge.Advice]. It may depend on
	// all of the instance, even on how nodes and ports are numbered, so a sweep then uses no symmetry.
	Advice func(*Network) ([]Value, error)

	// Claims are checked by default, and Lemmas on request.
	Claims []Property
	Lemmas []Property
	// Chances are events whose probability a check reports.
	Chances []Chance

	// Inputs are the values that an input can take.
	Inputs []Value
	// NeedsInput says that an instance without inputs cannot be run.
	NeedsInput bool
	// NeedsDistinctIDs says that IDs are assumed to be distinct and positive.
	NeedsDistinctIDs bool
	// NeedsLeader says that an instance must name a leader.
	NeedsLeader bool
	// IgnoresIDs promises that neither the nodes, nor the chances, nor Advice, nor Assume read
	// an ID. If each checked property promises the same, a sweep needs no largest ID.
	IgnoresIDs bool
	// Assume, if set, says which instances the algorithm is meant for.
	Assume func(*Network) (bool, error)
	// AssumeSymmetry says which renumberings cannot change Assume's answer.
	AssumeSymmetry Symmetry
	// ReadsNeighbours says that one of a script's functions of net can see which node a port leads to.
	// A sweep then uses no symmetry.
	ReadsNeighbours bool

	// Unreached, if set, lists the lines of node code that have not yet run.
	Unreached func() []Position
	// Unused has a warning for each function of a script that looks like a property
	// and that nothing uses. A warning is one sentence that names the file and line.
	Unused []string
	// Xors has a warning for each line where ^, which is exclusive or, seems to be
	// meant as a power, as in 2^k.
	Xors []string
	// Misleading has a warning for each line that does not do what it seems to, such
	// as a condition that is always false.
	Misleading []string
	// Comparisons, if set, lists the lines that have compared values so far.
	Comparisons func() []Comparison
}

// A Comparison is an expression on a line of a script that was tested for equality.
type Comparison struct {
	Position
	// Mismatch describes the values that were compared, if they are of kinds
	// that can never be equal, such as a number and a string. It is empty once
	// two values have been compared that can be equal.
	Mismatch string `json:"mismatch,omitempty"`
	// Subject tells apart the expressions that one line tests, counting from 0.
	// In x == 1 or x == 2 or y == 3, it is 0 for x and 1 for y.
	Subject int `json:"subject,omitempty"`
}

// Source identifies an algorithm in results, traces and stores.
type Source struct {
	// Name is a built-in's name, or the path of a script.
	Name string `json:"name"`
	// Revision tells versions of a Go algorithm apart. Change it with the code,
	// or a store may answer for the old code.
	Revision string `json:"revision,omitempty"`
	// Files has a script and then the files that it loads.
	Files []SourceFile `json:"files,omitempty"`
	// Params are the constants of a script that were overridden.
	Params map[string]string `json:"params,omitempty"`
}

// SameCode reports whether two sources are the same algorithm, wherever a
// script lies and whatever it is called.
func (s Source) SameCode(other Source) bool {
	sameText := func(a, b SourceFile) bool { return a.Text == b.Text }
	isScript := len(s.Files) > 0
	if !isScript && s.Name != other.Name {
		return false
	}
	sameFiles := slices.EqualFunc(s.Files, other.Files, sameText)
	return sameFiles && s.Revision == other.Revision && maps.Equal(s.Params, other.Params)
}

// A SourceFile is one file of a script.
type SourceFile struct {
	// Path is relative to the script's folder, with forward slashes.
	Path string `json:"path"`
	Text string `json:"text"`
}

// A Position is a line, counted from 1, of the [SourceFile] with that Path.
type Position struct {
	File string `json:"file"`
	Line int    `json:"line"`
}

func (p Position) String() string { return fmt.Sprintf("%s:%d", p.File, p.Line) }

// Opening returns a node's opening action. As in [MovesOf], a panic or a
// malformed move leads to a failed state.
func (a *Algorithm) Opening(known Knowledge) (move Move) {
	defer func() {
		if cause := recover(); cause != nil {
			move = failedMove("panic: %v", cause).normalized(known.Degree)
		}
	}()
	return a.Start(known).normalized(known.Degree)
}

// Warnings lists the algorithm's assumptions that a network does not meet.
// Such a network can still be checked, which shows why they are there.
func (a *Algorithm) Warnings(net *Network) []string {
	var warnings []string
	warn := func(broken bool, assumption string) {
		if broken {
			warnings = append(warnings, a.Name+" assumes "+assumption)
		}
	}
	ids := slices.Sorted(slices.Values(net.instance.IDs))
	warn(a.NeedsDistinctIDs && ids[0] == 0, "positive IDs, but one is 0")
	warn(a.NeedsDistinctIDs && len(slices.Compact(ids)) < net.Size(), "distinct IDs, but some are repeated")
	warn(a.Topology != AnyGraph && !net.IsRing(), "a ring, but the network is given as a graph")
	needsOrientation := a.Topology != AnyGraph && a.Topology != AnyRing
	warn(needsOrientation && strings.Contains(net.instance.Flips, "1"), "an oriented ring, but some nodes are flipped")
	if a.Assume != nil {
		meant, err := a.Assume(net)
		warn(err == nil && !meant, "something that this instance does not meet: assume(net) is false")
		warn(err != nil, fmt.Sprintf("something that could not be evaluated: %v", err))
	}
	return warnings
}
