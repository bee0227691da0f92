package graphfile

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/cocheck/cocheck/internal/graphs"
	"github.com/cocheck/cocheck/model"
)

// A source is a graph in the words of its file, whatever the format.
type source struct {
	// nodes lists the nodes in order of appearance, if the format can mention a node outside an edge.
	nodes    []string
	edges    []sourceEdge
	warnings []string
	// fromZero says that the nodes must be numbers from 0.
	fromZero bool
	// exactNames says that the format takes 1 and 01 for two nodes.
	exactNames bool
	// declared says that nodes has every node exactly once, so that their numbers may have gaps.
	declared bool
	// directed says that the file has arrows.
	directed bool
	// guessesWeights says that each edge has a third item, which was taken for a weight.
	guessesWeights bool
	// portsFollowLists says that the ports are not in the file, but follow each node's own list of neighbours.
	portsFollowLists bool
}

var (
	errTooManyNodes = fmt.Errorf("there are too many nodes: the limit is %d", model.MaxNodes)
	errTooManyEdges = fmt.Errorf("there are too many edges: the limit is %d", model.MaxEdges)
)

func (s *source) addNode(name string) error {
	if len(s.nodes) == model.MaxNodes {
		return errTooManyNodes
	}
	s.nodes = append(s.nodes, name)
	return nil
}

func (s *source) addEdge(edge sourceEdge) error {
	if len(s.edges) == model.MaxEdges {
		return errTooManyEdges
	}
	s.edges = append(s.edges, edge)
	return nil
}

// warn adds a warning, unless the source already has it.
func (s *source) warn(warning string) {
	if !slices.Contains(s.warnings, warning) {
		s.warnings = append(s.warnings, warning)
	}
}

// areDistinct reports whether some texts can serve as names: none is empty, and no two are the same.
func areDistinct(names []string) bool {
	distinct := slices.Compact(slices.Sorted(slices.Values(names)))
	return len(distinct) == len(names) && !slices.Contains(names, "")
}

// checkDeclared refuses a node that is declared twice, and an edge to one that is not declared.
func (s source) checkDeclared() error {
	if !s.declared {
		return nil
	}
	isDeclared := map[string]bool{}
	for _, node := range s.nodes {
		if isDeclared[node] {
			return fmt.Errorf("two nodes are called %.40q: rename or remove one", node)
		}
		isDeclared[node] = true
	}
	for _, edge := range s.edges {
		for _, end := range edge.ends {
			if !isDeclared[end] {
				return errorAt(edge.line, "an edge names %.40q, which is not among the nodes: "+
					"correct it, or add that node", end)
			}
		}
	}
	return nil
}

// A sourceEdge has an empty port where the file gives none, and line 0 where that is unknown.
type sourceEdge struct {
	ends, ports [2]string
	line        int
}

func (e sourceEdge) hasPort() bool { return e.ports != [2]string{} }

var (
	// Spreadsheets write whole numbers as 3.0, and NumPy as 3.000000000000000000e+00.
	wholeNumber = pattern(`^(\+?\d+|-0+)(?:\.00?)?$`)
	scientific  = pattern(`^\d(\.\d+)?[eE]\+0\d$`)
)

func number(word string) (int, bool) {
	if scientific().MatchString(word) {
		value, _ := strconv.ParseFloat(word, 64)
		word = strconv.FormatFloat(value, 'f', -1, 64)
	}
	match := wholeNumber().FindStringSubmatch(word)
	if match == nil {
		return 0, false
	}
	n, err := strconv.Atoi(match[1])
	return n, err == nil
}

func isNumber(word string) bool {
	_, fits := number(word)
	return fits || wholeNumber().MatchString(word)
}

// areBitStrings recognises the usual names of a hypercube's nodes, such as 001 and 011.
func areBitStrings(words []string) bool {
	return !slices.ContainsFunc(words, func(word string) bool {
		return len(word) < 2 || len(word) != len(words[0]) || strings.Trim(word, "01") != ""
	})
}

func (s source) network() (Network, error) {
	if len(s.edges) == 0 && len(s.nodes) == 0 {
		return Network{}, errors.New("there are no edges: give each as two nodes, such as 0-1")
	}
	if len(s.edges) > model.MaxEdges {
		return Network{}, errTooManyEdges
	}
	if err := s.checkDeclared(); err != nil {
		return Network{}, err
	}
	if s.guessesWeights && !s.isSimple() {
		return Network{}, errors.New("these triples could be edges with weights, rows of a matrix or lists of " +
			"neighbours: give each edge as a pair of nodes")
	}
	// With ports, the file says exactly what the links are, and an arrow or a repeated edge cannot be a slip.
	hasOwnPorts := slices.ContainsFunc(s.edges, sourceEdge.hasPort) && !s.portsFollowLists
	if s.directed && !hasOwnPorts {
		s.warn("the arrows are ignored, since every edge carries pulses both ways: save the graph as undirected")
	}
	names, numbers, err := s.numberNodes()
	if err != nil {
		return Network{}, err
	}
	network := Network{Graph: graphs.Graph{Nodes: len(names)}, Warnings: slices.Concat(s.warnings, caseWarnings(names))}
	for _, edge := range s.edges {
		network.Edges = append(network.Edges, model.Edge{numbers[edge.ends[0]], numbers[edge.ends[1]]})
	}
	for node, name := range names {
		if name != strconv.Itoa(node) {
			network.Names = names
		}
	}
	if node, found := network.Unreachable(); found {
		return Network{}, fmt.Errorf("the graph is not connected: no path leads from node %.40s to node %.40s; "+
			"add an edge, or remove the line that does not belong", names[0], names[node])
	}
	if edge, found := network.RepeatedEdge(); found && !hasOwnPorts {
		warning := fmt.Sprintf("the graph joins nodes %.40s and %.40s more than once, each time on new ports; "+
			"one edge already carries pulses both ways, so list it once, or give its ports if you mean both",
			names[edge[0]], names[edge[1]])
		network.Warnings = append(network.Warnings, warning)
	}
	err = s.readPorts(&network, names)
	if s.portsFollowLists && slices.Equal(network.Ports, network.PortsInEdgeOrder()) {
		network.Ports = nil
	}
	return network, err
}

// numberNodes orders the nodes by value if all are numbers, and otherwise as they first appear.
func (s source) numberNodes() (names []string, numbers map[string]int, err error) {
	mentioned := slices.Clone(s.nodes)
	for _, edge := range s.edges {
		mentioned = append(mentioned, edge.ends[:]...)
	}
	numbers = map[string]int{}
	for _, name := range mentioned {
		if _, seen := numbers[name]; !seen {
			numbers[name] = len(names)
			names = append(names, name)
		}
	}
	if !slices.ContainsFunc(names, func(name string) bool { return !isNumber(name) }) {
		names, err = s.numberByValue(names, numbers)
		if err != nil {
			return nil, nil, err
		}
	}
	if len(names) > model.MaxNodes {
		return nil, nil, fmt.Errorf("%d nodes are too many: the limit is %d", len(names), model.MaxNodes)
	}
	return names, numbers, nil
}

// numberByValue replaces the numbers of the nodes, and returns their names in the new order.
func (s source) numberByValue(words []string, numbers map[string]int) (names []string, err error) {
	if areBitStrings(words) && !s.fromZero {
		names = slices.Sorted(slices.Values(words))
		for node, name := range names {
			numbers[name] = node
		}
		return names, nil
	}
	var values []int
	for _, word := range words {
		value, fits := number(word)
		if !fits {
			return nil, fmt.Errorf("the node %.40s is too large: number the nodes from 0", word)
		}
		values = append(values, value)
	}
	sorted := slices.Compact(slices.Sorted(slices.Values(values)))
	if s.exactNames && len(sorted) < len(values) {
		return nil, errors.New("two nodes are the same number in different spellings, such as 1 and 01: " +
			"spell them alike, or rename one")
	}
	// A list that starts at 0 or 1 counts its nodes, so a gap is a node without edges, or a slip.
	first := sorted[0]
	if s.fromZero {
		first = 0
	}
	for node, value := range sorted {
		if !s.declared && first <= 1 && value != first+node {
			return nil, fmt.Errorf("no edge names node %d, so the graph is not connected: "+
				"number the nodes from %d, without gaps", first+node, first)
		}
		names = append(names, strconv.Itoa(value))
	}
	for i, word := range words {
		numbers[word], _ = slices.BinarySearch(sorted, values[i])
	}
	return names, nil
}

func caseWarnings(names []string) []string {
	seen := map[string]string{}
	for _, name := range names {
		if other, found := seen[strings.ToLower(name)]; found {
			return []string{fmt.Sprintf("%.40q and %.40q are two nodes: spell them alike if you mean one", other, name)}
		}
		seen[strings.ToLower(name)] = name
	}
	return nil
}

// readPorts accepts ports from 0, or from 1 as in many papers if no port is 0.
func (s source) readPorts(network *Network, names []string) error {
	if !slices.ContainsFunc(s.edges, sourceEdge.hasPort) {
		return nil
	}
	ports, first, err := s.writtenPorts()
	if err != nil {
		return err
	}
	degrees := make([]int, network.Nodes)
	for _, edge := range network.Edges {
		degrees[edge[0]]++
		degrees[edge[1]]++
	}
	taken := map[model.Endpoint]bool{}
	for i, edge := range network.Edges {
		for side, node := range edge {
			written := ports[i][side]
			end := model.Endpoint{Node: node, Port: written - first}
			if end.Port >= degrees[node] || taken[end] {
				return errorAt(s.edges[i].line, "node %.40s cannot have port %d here: "+
					"its ports are %d to %d, one for each end of an edge; use each once, and list each edge once",
					names[node], written, first, first+degrees[node]-1)
			}
			taken[end] = true
			ports[i][side] = end.Port
		}
	}
	network.Ports = ports
	if first == 1 {
		const warning = "the ports are numbered from 1, so port 1 of the file is port 0 to the algorithm"
		network.Warnings = append(network.Warnings, warning)
	}
	return nil
}

// writtenPorts returns the ports as the file numbers them, and whether it starts at 0 or 1.
func (s source) writtenPorts() (ports graphs.Ports, first int, err error) {
	ports = make(graphs.Ports, len(s.edges))
	first = 1
	for i, edge := range s.edges {
		for side, word := range edge.ports {
			if word == "" {
				return nil, 0, errorAt(edge.line, "the edge %.40s-%.40s lacks a port: "+
					"give both ports of every edge, or none", edge.ends[0], edge.ends[1])
			}
			port, valid := number(word)
			if !valid {
				return nil, 0, errorAt(edge.line, "the port %.40q is not a whole number: "+
					"number each node's ports from 0", word)
			}
			ports[i][side] = port
			if port == 0 || s.fromZero {
				first = 0
			}
		}
	}
	return ports, first, nil
}
