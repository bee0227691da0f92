package graphfile

import (
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/cocheck/cocheck/internal/testlength"
)

func TestTheFinerPointsOfDOT(t *testing.T) {
	const path = "[[0 1] [1 2]]"
	expectFormat(t, ".dot", map[string][]string{
		path: {"graph {\n0, 2;\n0 -- 1;\n1 -- 2;\n};", "graph { 0 -- 1 [key=0]; 1 -- 0 [key=0]; 1 -- 2 [key=0] }"},
		path + " [a b c]": {
			"graph { a -- b; subgraph x { subgraph s { a } } subgraph y { subgraph s { b } -- c } }",
			"graph {\n\u00a0\u00a0a -- b\n\u00a0\u00a0b -- c }",
		},
		"[[0 1] [1 2] [0 2]] [a b c]": {"graph { a -- b -- { c }; a -- c }"},
		// The edges keep the order in which they are written, although Graphviz makes c-d first.
		"[[0 1] [2 3] [1 2] [1 3]] [a b c d]": {"graph { a -- b -- { c -- d } }"},
		oriented: {
			`graph { 0:1:n -- 1:"0:s"; 1 -- 2 [tailport="1:n", headport=0]; 2:1 -- 0:0 [tailport=e] }`,
			"strict graph { 0 -- 1 -- 2 -- 0; 1:0 -- 0:1; 1 -- 2 [tailport=1, headport=0]; 2:1 -- 0; 0:0 -- 2 }",
		},
		path + " warning: not plain numbers": {
			"graph { 0:left -- 1 -- 2 }", "graph { 0 -- 1 -- 2 [tailport=p1] }",
		},
		path + " warning: speaks of ports":           {`graph { 1 [ports="2,0"]; 0 -- 1 -- 2 }`},
		"[[0 1] [0 2] [1 3] [2 3]] warning: a comma": {"graph { 0 -- 1, 2 -- 3 }"},
		"error: another port":                        {"strict graph { a:0 -- b:0; a:1 -- b }"},
		"error: from its other end":                  {"strict graph { a -- b; b -- a [tailport=0, headport=0] }"},
		"error: look the same":                       {`graph { "a b" -- "a  b" }`},
		"error: not valid DOT":                       {"graph { 1a -- b }", "graph { a -> b }", `graph { a -- "b }`},
	})
}

// A dotWriter writes random DOT that uses all of the grammar.
type dotWriter struct {
	*rand.Rand
	sign string
}

func (w dotWriter) pick(choices ...string) string { return choices[w.IntN(len(choices))] }

func (w dotWriter) node() string {
	name := w.pick("a", "b", "c", `"a"`, "<b>", `"c" + "d"`, "cd", "1", `"1"`, "-.5", "é", `"node"`, `"x\"--y"`,
		`"z\\"`, "\"c\\\nd\"", `"//"`, "<<i>e</i>>")
	if w.IntN(8) == 0 {
		name += w.pick(":0", ":1", ":1:n", `:"0:sw"`, ":n")
	}
	return name
}

func (w dotWriter) operand(depth int) string {
	switch kind := w.IntN(8); {
	case kind == 0:
		return w.node() + ", " + w.node()
	case kind <= 2 && depth < 3:
		return w.pick("", "subgraph ", "subgraph s ", `SubGraph "s" `, "subgraph t ") + w.body(depth+1)
	}
	return w.node()
}

func (w dotWriter) statement(depth int) string {
	if w.IntN(6) == 0 {
		return w.pick("rank = same", "Node [shape=box]", `edge [label="a -- b"; x=1,][y=2]`, "graph []")
	}
	text := w.operand(depth)
	for range w.IntN(3) {
		text += w.pick(" ", "\n", "/* a -- b */") + w.sign + w.pick(" ", " // c\n", "\n# d\n") + w.operand(depth)
	}
	return text + w.pick("", "", "", "", " [color=red]", " [key=k]", ` [tailport="1:n"]`, " [headport=0]")
}

func (w dotWriter) body(depth int) string {
	text := "{"
	for range w.IntN(5 - depth) {
		text += w.statement(depth) + w.pick(";", "\n", " ; ")
	}
	return text + "}"
}

func randomDOT(random *rand.Rand) string {
	w := dotWriter{random, "--"}
	kind := w.pick("graph", "GRAPH", "strict graph", "digraph", "strict digraph")
	if strings.HasSuffix(kind, "digraph") {
		w.sign = "->"
	}
	text := kind + w.pick(" ", " G ", ` "a b" `) + w.body(0)
	// In a strict graph, Graphviz drops the ports of a repeated edge with another key, and we keep them.
	if strings.HasPrefix(kind, "strict") {
		text = strings.ReplaceAll(text, "key=k", "")
	}
	// On a repeated edge, Graphviz lets a compass point replace a port, and we keep the port.
	if strings.HasPrefix(kind, "strict") || strings.Contains(text, "key=k") {
		text = strings.ReplaceAll(text, ":n", "")
	}
	return text
}

// graphvizProgram prints a line for each node and each edge, and a dot after each graph.
const graphvizProgram = `N { printf("%s\n", $.name) }
E { printf("%s|%s|%s|%s\n", $.tail.name, aget($, "tailport"), $.head.name, aget($, "headport")) }
END_G { printf(".\n") }`

// inGraphvizTerms has the lines that graphvizProgram would print, without compass points.
func inGraphvizTerms(s source) []string {
	all := slices.Clone(s.nodes)
	for _, edge := range s.edges {
		all = append(all, strings.Join([]string{edge.ends[0], edge.ports[0], edge.ends[1], edge.ports[1]}, "|"))
	}
	return all
}

// normalized sorts the lines, and the two ends within each, and removes compass points.
func normalized(lines []string) (all []string) {
	for _, line := range lines {
		if parts := strings.Split(line, "|"); len(parts) == 4 {
			tail := parts[0] + ":" + strings.Trim(parts[1], ":nsw")
			head := parts[2] + ":" + strings.Trim(parts[3], ":nsw")
			line = fmt.Sprint(min(tail, head), " -- ", max(tail, head))
		}
		all = append(all, line)
	}
	slices.Sort(all)
	return all
}

func TestDOTAgreesWithGraphviz(t *testing.T) {
	gvpr, err := exec.LookPath("gvpr")
	if err != nil && os.Getenv("REQUIRE_GRAPHVIZ") != "" {
		t.Fatal("Graphviz is not installed")
	}
	if err != nil {
		t.Skip("Graphviz is not installed")
	}
	random := rand.New(rand.NewPCG(28, 1))
	texts := make([]string, testlength.Cases(500, 20000))
	for i := range texts {
		texts[i] = randomDOT(random)
	}
	command := exec.CommandContext(t.Context(), gvpr, "-q", graphvizProgram)
	command.Stdin = strings.NewReader(strings.Join(texts, "\n"))
	output, err := command.Output()
	graphs := strings.SplitAfter("\n"+string(output), "\n.")
	if err != nil || len(graphs) != len(texts)+1 {
		t.Fatalf("Graphviz has read %d of %d graphs: %v", len(graphs)-1, len(texts), err)
	}
	compared := 0
	for i, text := range texts {
		ours, err := parseDOT(text)
		// Where a repeated edge has other ports, Graphviz picks one and we refuse the file.
		if err != nil && strings.Contains(err.Error(), "this repeats an edge") {
			continue
		}
		got := normalized(inGraphvizTerms(ours))
		want := normalized(strings.Fields(strings.TrimSuffix(graphs[i], ".")))
		if err != nil || !slices.Equal(got, want) {
			t.Fatalf("%s\ngot  %q (%v)\nwant %q", text, got, err, want)
		}
		compared++
	}
	if compared < len(texts)*3/4 {
		t.Errorf("only %d of %d graphs were compared", compared, len(texts))
	}
}
