package sweep

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"iter"
	"slices"

	"github.com/cocheck/cocheck/checker/config"
	"github.com/cocheck/cocheck/checker/internal/claims"
	"github.com/cocheck/cocheck/internal/graphs"
	"github.com/cocheck/cocheck/internal/optionerr"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

const (
	// Sets reach far more instances than can be checked one by one.
	maxInstances        = 1e12
	maxInstancesInParts = 1e60
	maxShards           = 1_000_000
)

// bounds gives the caller's bounds the methods that turn them into a scope.
type bounds config.Bounds

// A generator yields the graphs of one size in order.
type generator = func(nodes int) iter.Seq[graphs.Graph]

// scope validates the bounds, and describes the instances within them. The generator is as in [bounds.setNetworks].
func (b bounds) scope(algorithm *model.Algorithm, properties []model.Property) (results.Scope, generator, error) {
	scope := results.Scope{
		MinNodes: b.MinNodes,
		MaxNodes: b.MaxNodes,
		Inputs:   algorithm.Inputs,
		Leader:   algorithm.NeedsLeader,
		Assumes:  algorithm.Assume != nil,
	}
	if err := validateAxes(b.Cost); err != nil {
		return scope, nil, err
	}
	scope.Cost = append(scope.Cost, b.Cost...)
	ofSize, err := b.setNetworks(&scope)
	if err != nil {
		return scope, nil, err
	}
	onRings := ofSize == nil && scope.Graph == nil
	scope.MinNodes = cmp.Or(scope.MinNodes, 1)
	scope.Flips = onRings && algorithm.Topology == model.AnyRing
	// In a set, a node's start depends only on its own labels, and the wiring does not depend on the flips.
	scope.OneByOne = algorithm.Advice != nil || algorithm.ReadsNeighbours && scope.Flips
	if err := b.validate(algorithm, scope, onRings); err != nil {
		return scope, nil, err
	}
	err = b.setIDs(&scope, claims.IgnoreIDs(algorithm, properties) && !b.tellsIDsApart())
	return scope, ofSize, err
}

// newFamily works out exactly which instances a sweep covers.
func newFamily(algorithm *model.Algorithm, given config.Bounds, properties []model.Property) (Family, error) {
	b := bounds(given)
	if family, known := graphs.FamilyNamed(b.Graphs); known && b.MaxNodes > family.MaxNodes() {
		return nil, optionerr.Errorf("the family %s is generated up to %d nodes: lower %s, "+
			"list the graphs that you want in graph6, or try random ones with a hunt",
			family.Name, family.MaxNodes(), optionerr.Nodes)
	}
	scope, ofSize, err := b.scope(algorithm, properties)
	if err != nil {
		return nil, err
	}
	if ofSize != nil {
		scope.Automorphisms = !b.NoSymmetry && allowsAutomorphisms(algorithm, properties)
		if err := findEmptySizes(&scope, ofSize); err != nil {
			return nil, err
		}
		return &graphFamily{scope: scope, properties: properties, ofSize: ofSize, numberings: map[int]float64{}}, nil
	}
	if scope.Graph == nil && !b.NoSymmetry {
		symmetry := sharedSymmetry(algorithm, properties)
		scope.Rotations = symmetry >= model.Rotations
		scope.Reflections = symmetry >= model.Reflections && scope.Flips
	}
	return newLabellings(scope, properties), nil
}

// checkSize refuses a sweep that could never finish.
func checkSize(family Family, inParts bool) error {
	if _, isOneNetwork := family.(*labellings); !isOneNetwork {
		return nil
	}
	explored := family.Scope()
	total := 0.0
	limit := maxInstances
	explored.FixedIDs = ignoresIDs(explored)
	for n := explored.MinNodes; n <= explored.MaxNodes; n++ {
		total += countLabels(explored, n)
	}
	if inParts {
		limit = maxInstancesInParts
	}
	if total > limit {
		return optionerr.Errorf("the sweep has more than the limit of %.0e instances: lower %s or %s, or hunt",
			limit, optionerr.Nodes, optionerr.MaxID)
	}
	return nil
}

func (b bounds) validate(algorithm *model.Algorithm, scope results.Scope, onRings bool) error {
	switch {
	case algorithm.Topology == model.AnyGraph && onRings:
		return optionerr.Errorf("%s is for any graph: name one with %s, or a family such as trees with %s",
			algorithm.Name, optionerr.Graph, optionerr.Graphs)
	case onRings && b.Numberings != "":
		return optionerr.Errorf(`%s is for graphs: add %s or %s; on rings, network = "ring" covers every flip`,
			optionerr.Ports, optionerr.Graph, optionerr.Graphs)
	case algorithm.NeedsInput && len(algorithm.Inputs) == 0:
		return fmt.Errorf("%s takes an input but does not list its values: set inputs, such as inputs = [0, 1]",
			algorithm.Name)
	case scope.MinNodes < 1 || scope.MaxNodes < scope.MinNodes || scope.MaxNodes > model.MaxNodes:
		return optionerr.Errorf("%s is %d-%d: give sizes from 1 to %d, the smaller first",
			optionerr.Nodes, scope.MinNodes, scope.MaxNodes, model.MaxNodes)
	case b.Shard != nil && (b.Shard.Index < 1 || b.Shard.Index > b.Shard.Count || b.Shard.Count > maxShards):
		return optionerr.Errorf("%s is %d/%d: give I/N with I from 1 to N, and N at most %d",
			optionerr.Field("Shard"), b.Shard.Index, b.Shard.Count, maxShards)
	}
	return nil
}

func (b bounds) setIDs(scope *results.Scope, ignored bool) error {
	scope.MinID = 1
	scope.MaxID = b.MaxID
	scope.Duplicates = b.Duplicates
	switch {
	case ignored && b.MaxID == 0 && !b.ZeroID:
		scope.MaxID = scope.MaxNodes
		scope.Duplicates = false
		scope.FixedIDs = true
		return nil
	case b.MaxID < 0 || b.MaxID == 0 && !b.ZeroID || b.MaxID > model.MaxID:
		return optionerr.Errorf("%s is %d: give a number from 1 to %d", optionerr.MaxID, b.MaxID, model.MaxID)
	case b.ZeroID:
		scope.MinID = 0
	}
	if countIDs(*scope, scope.MinNodes).Sign() == 0 {
		return optionerr.Errorf("the sweep is empty: %d nodes cannot have distinct IDs up to %d; raise %s, or add %s",
			scope.MinNodes, scope.MaxID, optionerr.MaxID, optionerr.Field("Duplicates"))
	}
	// Stores and shards of the first release tell IDs apart that nothing reads, so its kinds of sweep still do.
	hasPlainNetwork := scope.Graphs == "" && !scope.AllPorts && scope.Ports == nil && scope.Names == nil
	existedInFormat1 := hasPlainNetwork && !scope.Leader && len(b.Vary) == 0
	scope.EquivalentIDs = ignored && !b.NoSymmetry && !existedInFormat1
	return nil
}

// setNetworks describes the graphs. It returns nil for rings, and for one graph with one numbering.
func (b bounds) setNetworks(scope *results.Scope) (ofSize generator, err error) {
	isFamily := b.Graphs != "" || len(b.Graph6) > 0
	scope.AllPorts = b.Numberings == "all" || b.Numberings == "" && isFamily
	switch {
	case !slices.Contains([]string{"", "all", "one"}, b.Numberings):
		return nil, optionerr.Errorf("%s is %.40q: use all or one", optionerr.Ports, b.Numberings)
	case isFamily && len(b.Graph) > 0:
		return nil, optionerr.Errorf("%s names one graph and %s a family: leave out one of them",
			optionerr.Graph, optionerr.Graphs)
	case b.Graphs != "" && len(b.Graph6) > 0:
		return nil, optionerr.Errorf("%s and Graph6 each name a family: leave out one of them", optionerr.Graphs)
	case len(b.Graph) == 0 && len(b.Ports)+len(b.Names) > 0:
		return nil, optionerr.Errorf("ports and names belong to one graph: set %s", optionerr.Graph)
	case b.Graphs != "":
		return b.setFamily(scope)
	case isFamily:
		return b.setList(scope)
	case len(b.Graph) > 0:
		return b.setGraph(scope)
	}
	return nil, nil
}

func (b bounds) setGraph(scope *results.Scope) (generator, error) {
	g := graphs.FromEdges(b.Graph)
	ids := make([]int, min(g.Nodes, model.MaxNodes+1))
	instance := model.Instance{IDs: ids, Graph: b.Graph, Ports: b.Ports, Names: b.Names}
	if _, err := model.NewNetwork(instance); err != nil {
		return nil, err
	}
	if b.MinNodes > g.Nodes || cmp.Or(b.MaxNodes, g.Nodes) < g.Nodes {
		return nil, optionerr.Errorf("the graph has %d nodes: leave out %s", g.Nodes, optionerr.Nodes)
	}
	scope.MinNodes = g.Nodes
	scope.MaxNodes = g.Nodes
	scope.Graph = b.Graph
	if len(b.Names) > 0 {
		scope.Names = b.Names
	}
	if scope.AllPorts {
		return generatorOf([]graphs.Graph{g}), nil
	}
	if len(b.Ports) > 0 {
		scope.Ports = b.Ports
	}
	return nil, nil
}

func (b bounds) setFamily(scope *results.Scope) (generator, error) {
	family, known := graphs.FamilyNamed(b.Graphs)
	if !known {
		return nil, optionerr.Errorf("%s is %.40q: use trees, bridgeless or connected", optionerr.Graphs, b.Graphs)
	}
	scope.Graphs = family.Name
	return family.OfSize, nil
}

func (b bounds) setList(scope *results.Scope) (generator, error) {
	var list []graphs.Graph
	for _, line := range b.Graph6 {
		g, err := graphs.ParseGraph6(line)
		if err != nil {
			return nil, fmt.Errorf("the graph %.40q: %w", line, err)
		}
		if !g.IsSimple() || !g.IsConnected() {
			return nil, fmt.Errorf("the graph %.40q is not simple and connected: leave it out of the list", line)
		}
		if g.Nodes >= b.MinNodes && g.Nodes <= cmp.Or(b.MaxNodes, g.Nodes) {
			list = append(list, g)
		}
	}
	list = graphs.Distinct(list)
	if len(list) == 0 {
		return nil, optionerr.Errorf("the sweep is empty: no graph of the list has such a size; leave out %s",
			optionerr.Nodes)
	}
	digest := sha256.New()
	for _, g := range list {
		fmt.Fprintln(digest, g.Graph6())
	}
	scope.Graphs = results.ListedGraphs
	scope.ListDigest = fmt.Sprintf("%x", digest.Sum(nil))
	scope.MinNodes = cmp.Or(b.MinNodes, list[0].Nodes)
	scope.MaxNodes = cmp.Or(b.MaxNodes, list[len(list)-1].Nodes)
	return generatorOf(list), nil
}

func generatorOf(list []graphs.Graph) generator {
	bySize := map[int][]graphs.Graph{}
	for _, g := range list {
		bySize[g.Nodes] = append(bySize[g.Nodes], g)
	}
	return func(nodes int) iter.Seq[graphs.Graph] { return slices.Values(bySize[nodes]) }
}

// findEmptySizes lists the sizes without a graph, and refuses a sweep that has no instance at all.
func findEmptySizes(scope *results.Scope, ofSize generator) error {
	covered := false
	for n := scope.MinNodes; n <= scope.MaxNodes; n++ {
		found := hasGraph(*scope, ofSize, n)
		covered = covered || found && countIDs(*scope, n).Sign() > 0
		if !found {
			scope.NoGraphs = append(scope.NoGraphs, n)
		}
	}
	if !covered {
		return optionerr.Errorf(
			"the sweep is empty: the family has no graph of such a size, or there are too few IDs; change %s or %s",
			optionerr.Nodes, optionerr.MaxID)
	}
	return nil
}

func hasGraph(scope results.Scope, ofSize generator, nodes int) bool {
	if family, known := graphs.FamilyNamed(scope.Graphs); known {
		return family.HasSize(nodes)
	}
	for range ofSize(nodes) {
		return true
	}
	return false
}
