package graphfile

import (
	"fmt"
	"math/big"
	"strings"

	"github.com/cocheck/cocheck/model"
)

// This file has the grammar of DOT, and dot_edges.go what a statement means. Gonum's parser lacks parts of the
// grammar, such as the list in "a, b -- c", and builds the whole syntax tree before a limit can be applied.

// dotLine matches a line such as `strict graph "G" {`, but not NetworkX's edge from a node called graph.
var dotLine = pattern(`(?i)^\s*(?:strict\s+)?(?:di)?graph\b[^{(\[]*\{\s*(?:$|[^\s}'"]|"[^"]*"\s*[^:\s])`)

func isDOT(content string) bool {
	s := dotScanner{cursor: cursor{rest: content}}
	s.advance()
	s.accept("strict")
	if s.accept("graph") || s.accept("digraph") {
		if s.next.isName {
			s.advance()
		}
		if s.next.is("{") {
			return true
		}
	}
	return hasLineLike(dotLine())(content)
}

type dotReader struct {
	dotScanner
	dotEdges
	// spellings has each node's name as the file writes it, and numbers the place of each name in nodes.
	spellings []string
	numbers   map[string]int
	work      int
}

// A few lines can stand for millions of edges, or of nodes in subgraphs. So the work is counted, roughly
// by the memory that it takes. The largest graph needs under a third of the limit.
const (
	maxDOTWork      = 1 << 20
	workPerMention  = 8
	workPerSubgraph = 16
)

func (r *dotReader) charge(work int) {
	r.work += work
	if r.work > maxDOTWork {
		r.fail(errorAt(r.line, "there are too many subgraphs, or nodes and edges are repeated too often: "+
			"list each edge once, as a -- b"))
	}
}

// A subgraph has the nodes that are mentioned within it. The whole graph is one too.
type subgraph struct {
	parent *subgraph
	depth  int
	// members are in the order of their first mention, and memberSet has one bit for each.
	members   []int
	memberSet big.Int
	// named has the subgraphs directly within this one, since the file may open them again.
	named map[string]*subgraph
}

func parseDOT(content string) (source, error) {
	r := &dotReader{numbers: map[string]int{}}
	r.cursor = cursor{rest: content, line: 1}
	r.exactNames = true
	r.advance()
	r.strict = r.accept("strict")
	r.directed = r.accept("digraph")
	if !r.directed {
		r.expect("graph")
	}
	if r.next.isName {
		r.advance()
	}
	r.body(&subgraph{})
	r.accept(";")
	if r.next.is("graph") || r.next.is("digraph") || r.next.is("strict") {
		r.fail(errorAt(r.next.line, "this begins a second graph: keep one"))
	}
	r.expect("")
	return r.finish(), r.err
}

func (r *dotReader) expect(signOrKeyword string) {
	if !r.accept(signOrKeyword) {
		r.failAtNext()
	}
}

func (r *dotReader) failAtNext() {
	if r.next.is("") {
		r.failAt(r.next.line, "the file ends too early")
	} else {
		r.failAt(r.next.line, fmt.Sprintf("%.40q is out of place", r.next.text))
	}
}

func (r *dotReader) name() string {
	if !r.next.isName {
		r.failAtNext()
	}
	return r.advance().text
}

func (r *dotReader) body(within *subgraph) {
	r.expect("{")
	for r.err == nil && !r.accept("}") {
		r.statement(within)
	}
}

func (r *dotReader) statement(within *subgraph) {
	switch {
	case r.accept(";"):
	case r.next.is("graph"), r.next.is("node"), r.next.is("edge"):
		kind := r.advance()
		if !r.next.is("[") {
			r.failAtNext()
		}
		defaults := r.attributes(kind.is("edge"))
		if defaults.ports != [2]string{} {
			r.fail(errorAt(kind.line, "a default for all edges names a port: give each edge its own, as in a:0 -- b:1"))
		}
	case r.next.isName:
		name := r.advance()
		if r.accept("=") {
			r.name()
			return
		}
		// Some versions of Pydot write a node with this name at the end of every file.
		if name.text != `\n` || !r.next.is(";") {
			r.chain(r.nodeList(name.text, within), within)
		}
	default:
		r.chain(r.operand(within), within)
	}
}

// An operand is what stands on one side of --: a subgraph, or a list of nodes.
type operand struct {
	subgraph *subgraph
	listed   []dotEnd
	// order says when the operand ended, and line where it began.
	order, line int
}

// A dotEnd is a node with its port, which is "" if it has none.
type dotEnd struct {
	node int
	port string
}

// chain reads the rest of a statement such as a -- b -- {c d} [color=red]. Without a --, that only mentions nodes.
func (r *dotReader) chain(first operand, within *subgraph) {
	operands := []operand{first}
	for r.accept("--") || r.directed && r.accept("->") {
		operands = append(operands, r.operand(within))
	}
	attributes := r.attributes(len(operands) > 1)
	for i := 1; i < len(operands) && r.err == nil; i++ {
		if i < len(operands)-1 && len(operands[i].listed) > 1 {
			r.warn("a comma does not end a statement, so a -- b, c -- d joins both b and c to both a and d: " +
				"write a semicolon, or {b c}")
		}
		r.join(operands[i-1], operands[i], attributes)
	}
}

// join adds an edge from each node of one operand to each of the next.
func (r *dotReader) join(tails, heads operand, attributes dotAttributes) {
	tailEnds := tails.ends()
	headEnds := heads.ends()
	for _, tail := range tailEnds {
		for i := 0; i < len(headEnds) && r.err == nil; i++ {
			head := headEnds[i]
			edge := sourceEdge{
				ends:  [2]string{r.nodes[tail.node], r.nodes[head.node]},
				ports: [2]string{tail.port, head.port},
				line:  heads.line,
			}
			if err := r.add(edge, attributes, heads.order); err != nil {
				r.fail(err)
			}
		}
	}
	r.charge((len(tailEnds) + 1) * (len(headEnds) + 1))
}

func (o operand) ends() []dotEnd {
	if o.subgraph == nil {
		return o.listed
	}
	ends := make([]dotEnd, len(o.subgraph.members))
	for i, node := range o.subgraph.members {
		ends[i].node = node
	}
	return ends
}

func (r *dotReader) operand(within *subgraph) operand {
	if r.next.isName {
		return r.nodeList(r.name(), within)
	}
	line := r.next.line
	inner := &subgraph{parent: within, depth: within.depth + 1}
	if r.accept("subgraph") && r.next.isName {
		inner = within.reopen(r.name(), inner)
	}
	r.charge(workPerSubgraph)
	if inner.depth > maxDepth {
		r.fail(tooDeep(line))
	}
	r.body(inner)
	return operand{subgraph: inner, order: r.work, line: line}
}

// reopen returns the subgraph that has a name within this one, which is the fresh one if the name is new.
func (s *subgraph) reopen(name string, fresh *subgraph) *subgraph {
	if s.named == nil {
		s.named = map[string]*subgraph{}
	}
	if s.named[name] == nil {
		s.named[name] = fresh
	}
	return s.named[name]
}

// nodeList reads a:0, b:1:n, of which the first name has been read.
func (r *dotReader) nodeList(name string, within *subgraph) operand {
	list := operand{line: r.next.line}
	for {
		end := dotEnd{node: r.mention(name, within)}
		if r.accept(":") {
			port := r.name()
			if r.accept(":") {
				port += ":" + r.name()
			}
			end.port = r.portNumber(port)
		}
		list.listed = append(list.listed, end)
		if !r.accept(",") {
			list.order = r.work
			return list
		}
		name = r.name()
	}
}

// mention returns the number of a node, and adds the node to a subgraph and those around it.
func (r *dotReader) mention(spelling string, within *subgraph) int {
	r.charge(workPerMention)
	name := visible(spelling)
	node, isKnown := r.numbers[name]
	if !isKnown {
		node = len(r.nodes)
		r.numbers[name] = node
		r.nodes = append(r.nodes, name)
		r.spellings = append(r.spellings, spelling)
	}
	if len(r.nodes) > model.MaxNodes {
		r.fail(errTooManyNodes)
	}
	if r.spellings[node] != spelling {
		r.fail(errorAt(r.next.line, "%+.40q and %+.40q are two nodes, but look the same: "+
			"spell them alike, or rename one", r.spellings[node], spelling))
	}
	for s := within; s != nil && s.memberSet.Bit(node) == 0; s = s.parent {
		r.charge(1)
		s.memberSet.SetBit(&s.memberSet, node, 1)
		s.members = append(s.members, node)
	}
	return node
}

// attributes reads any number of lists such as [color=red, tailport=1].
func (r *dotReader) attributes(areOfEdge bool) (found dotAttributes) {
	for r.accept("[") {
		for r.err == nil && !r.accept("]") {
			line := r.next.line
			key := r.name()
			r.expect("=")
			value := strings.TrimSpace(r.name())
			if !r.accept(",") {
				r.accept(";")
			}
			if !areOfEdge {
				r.ignoreAttribute(key)
			} else if err := r.readAttribute(&found, key, value); err != nil {
				r.fail(errorAt(line, "%w", err))
			}
		}
	}
	return found
}
