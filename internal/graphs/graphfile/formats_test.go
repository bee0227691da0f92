package graphfile

import (
	"fmt"
	"runtime"
	"strings"
	"testing"

	"github.com/cocheck/cocheck/model"
)

const (
	// These are the triangle with its edges in ascending order.
	ascending      = "[[0 1] [0 2] [1 2]]"
	namedAscending = ascending + " [a b c]"
	fromOne        = triangle + " [1 2 3]"
)

func fileNamed(name string) func(string) (Network, error) {
	return func(content string) (Network, error) { return Read(name, content, 0) }
}

// expectFormat is expect for texts that must give the same with the format's ending as without any.
func expectFormat(t *testing.T, ending string, spellings map[string][]string) {
	t.Helper()
	expect(t, fileNamed("g"+ending), spellings)
	expect(t, fileNamed("g"), spellings)
}

func graphML(keys, attributes, body string) string {
	return `<?xml version="1.0" encoding="UTF-16"?>` + "\n<graphml>" + keys + "<graph " + attributes + ">\n" +
		`<node id="a"/><node id="b"><port name="0"/></node><node id="c"/>` + body + "</graph></graphml>"
}

func TestGraphML(t *testing.T) {
	// ring has what stands after the ends of each edge.
	ring := func(rest string) string {
		return fmt.Sprintf(`<edge source="a" target="b"%s</edge><edge source="b" target="c"%[1]s</edge>`+
			`<edge source="c" target="a"%[1]s</edge>`, rest)
	}
	const keys = `<key id="d0" attr.name="port_source"/><key id="d1" attr.name="targetPort"/>`
	withData := ring(`><data key="d0">1</data><data key="d1">0</data>`)
	expectFormat(t, ".graphml", map[string][]string{
		named: {
			graphML("", "", ring(">")), graphML(keys, "", `<!-- <edge source="a" target="a"/> -->`+ring(">")),
			graphML("", `edgedefault="directed"`, ring(` directed="false"><data key="y"><edge/></data>`)),
		},
		named + " warning: arrows": {graphML("", `edgedefault="directed"`, ring(">"))},
		oriented + " [a b c]": {
			graphML("", "", ring(` sourceport="1" targetport="0">`)), graphML(keys, `edgedefault="directed"`, withData),
		},
		"error: may swap the ends":   {graphML(keys, "", withData)},
		"error: a default gives":     {graphML(`<key id="port"><default>1</default></key>`, "", ring(">"))},
		"error: whose port":          {graphML("", "", ring(` port="1">`)), graphML("", "", `<data key="ports"/>`)},
		"error: not a whole number":  {graphML("", "", ring(` sourceport="North" targetport="South">`))},
		"error: lacks a port":        {graphML("", "", ring(` sourceport="1">`))},
		"error: not connected":       {graphML("", "", `<edge source="a" target="b"/>`)},
		"error: not among the nodes": {graphML("", "", ring(">")+`<edge source="a" target="d"/>`)},
		"error: two nodes are":       {graphML("", "", ring(">")+`<node id="a"/>`)},
		"error: <hyperedge> cannot":  {graphML("", "", ring(">")+"<hyperedge/>")},
		"error: second graph":        {graphML("", "", `<node id="d"><graph/></node>`), graphML("<graph/>", "", "")},
		"error: not valid XML":       {strings.TrimSuffix(graphML("", "", ring(">")), "</graphml>")},
		"error: not <graphml>":       {"<gexf></gexf>"},
	})
}

func TestGML(t *testing.T) {
	gml := func(graph, labels, rest string) string {
		text := "Creator \"x\"\ngraph\n[ " + graph + " # node [ id 9 ]\n"
		for id, label := range strings.Split(labels, ",") {
			text += fmt.Sprintf("node [ id %d label %q graphics [ id 7 x -1.5 ] ]\n", 2*id, label)
		}
		return text + fmt.Sprintf("edge [ source 0 target 2 %s ] edge [ target 4 source 2 %[1]s ]"+
			"edge [ source 4 target 0 %[1]s ]]", rest)
	}
	const ports = "port_source 1 port_target 0"
	expectFormat(t, ".gml", map[string][]string{
		named:                        {gml("directed 0", "a,&#98;,c", `label "] edge ["`)},
		triangle + " [0 2 4]":        {gml("", "a,a,c", ""), gml("", ",b,c", "")},
		"[[2 1] [1 0] [0 2]]":        {gml("", "2,1,0", "")},
		named + " warning: arrows":   {gml("directed 1", "a,b,c", "")},
		oriented + " [a b c]":        {gml("directed 1", "a,b,c", ports)},
		"error: may swap the ends":   {gml("", "a,b,c", ports)},
		"error: whose port":          {gml("", "a,b,c", "ports [ a 1 ]"), gml("node [ id 5 port 1 ]", "a,b,c", "")},
		"error: not among the nodes": {gml("", "a,b", "")},
		"error: given twice":         {gml("", "a,b,c", "source 2")},
		"error: second graph":        {gml("", "a,b,c", "") + " graph [ ]"},
		"error: is not closed":       {strings.TrimSuffix(gml("", "a,b,c", ""), "]")},
		"error: not directly inside": {gml("node [ id 7", "a,b,c", ""), gml("]", "a,b,c", "")},
	})
}

func TestJSON(t *testing.T) {
	const nodes = `"nodes": [{"id": "a"}, {"id": "b", "transport": [1]}, {"id": "c"}]`
	links := func(rest string) string {
		return fmt.Sprintf(`"links": [{"source": "a", "target": "b"%s}, {"target": "c", "source": "b"%[1]s}, `+
			`{"source": "c", "target": "a"%[1]s}]}`, rest)
	}
	const ports = `, "sourcePort": 1, "target_port": "0"`
	expectFormat(t, ".json", map[string][]string{
		named: {
			`{"directed": false, ` + nodes + ", " + links(`, "weight": 2`), "{" + links(""),
			`{"nodes": [{"name": "a"}, {"name": "b"}, {"name": "c"}], "edges": [[0, 1], [1, 2], [2, 0]]}`,
			`[{"from": "a", "to": "b"}, {"from": "b", "to": "c"}, {"from": "c", "to": "a"}]`,
			`[["a", "b"], ["b", "c"], ["c", "a"]]`,
		},
		triangle: {"[[0, 1], [1, 2], [2, 0]]", `["0-1", "1-2", "2-0"]`, `[[0, 1, {}], [1, 2, {}], [2, 0, {}]]`},
		namedAscending: {
			`{"a": ["b", "c"], "b": ["a", "c"], "c": ["a", "b"]}`,
			"{" + nodes + `, "adjacency": [[{"id": "b"}, {"id": "c"}], [{"id": "c"}], []]}`,
		},
		ascending: {"[[0, 1, 1], [1, 0, 1], [1, 1, 0]]"},
		"[[0 1]] [(0, 0) (0, 1)]": {
			`{"nodes": [{"id": [0,0]}, {"id": [0, 1]}], "edges": [{"source": [0, 0], "target": [0,1]}]}`,
		},
		named + " warning: arrows": {`{"directed": true, ` + links("")},
		oriented + " [a b c]":      {"{" + links(ports), `{"multigraph": false, "directed": true, ` + links(ports)},
		"error: may swap the ends": {`{"multigraph": false, ` + links(ports)},
		"error: whose port": {
			"{" + links(`, "ports": [1, 0]`), "{" + links(`, "data": {"source_port": 1}`),
			`{"nodes": [{"id": "a", "ports": ["b"]}], ` + links(""),
		},
		"error: more than once":      {`{"edges": [], ` + links(""), "{" + links(`, "source": "c"`)},
		"error: not among the nodes": {`{"nodes": ["a", "b"], ` + links("")},
		"error: two nodes are":       {`{"nodes": [1, "1"], "edges": [[1, "1"]]}`},
		"error: not valid JSON":      {"{" + strings.TrimSuffix(links(""), "]}"), "{" + links("") + "{}"},
		"error: node_link_data":      {`{"elements": {}}`, `{"graph": 1}`},
	})
}

func TestDIMACS(t *testing.T) {
	const both = "e 1 2\ne 2 1\ne 2 3\ne 3 1\ne 1 3\ne 3 2\n"
	expectFormat(t, ".col", map[string][]string{
		fromOne: {
			strings.Repeat("c it's 1 2\n", 20) + "p edge 3 3\nn 1 7\ne 1 2\ne 2 3 0.5\n\ne\t3\t1\n",
			"p tw 3 3\n1 2\n2 3\n3 1\n", "p col 3 6\n" + both, "p edge 3 3\n" + both,
			"p sp 3 6\n" + strings.ReplaceAll(both, "e", "a"),
		},
		fromOne + " warning: arrows": {"p sp 3 3\na 1 2 1\na 2 3 1\na 3 1 1\n"},
		"[] [1]":                     {"p edge 1 0"},
		"error: announces 3 edges":   {"p edge 3 3\ne 1 2\ne 2 3\n"},
		"error: not connected":       {"p edge 3 1\ne 1 2\n"},
		"error: the nodes are 1 to":  {"p edge 2 1\ne 0 1\n", "p edge 2 1\ne 1 3\n"},
		"error: for ports":           {"p edge 2 1\ne 1 2 0 0\n"},
		"error: too many nodes":      {"p edge 99999999999999999999 1\n"},
		"error: second graph":        {"p edge 1 0\np edge 1 0\n"},
		"error: not announce":        {"p cnf 2 1\n1 2\n"},
	})
}

func TestAdjacencyLists(t *testing.T) {
	expectFormat(t, ".adjlist", map[string][]string{
		ascending: {
			"0 1 2\n1 2\n2\n", "0: 1 2\n1: 0, 2\n2: [0, 1]\n", "{0: [1, 2], 1: [2]}", "0,1,2\n1,2,\n2,,\n",
			"Graph({0: [1, 2], 1: [0, 2], 2: [0, 1]})", "{0: {1, 2}, 1: {2}}",
		},
		namedAscending:                         {"a b c # hub\nb c\nc\n", "{'a': ['b', 'c'], 'b': ['c'], 'c': []}"},
		"[[0 1] [1 2]]":                        {"#write.py\n# GMT Sun Dec 20\n# \n0 1\n1 2\n2\n", "0 1\n1 0 2\n2 1\n"},
		"[[0 1] [1 2]] [(0, 0) (0, 1) (0, 2)]": {"(0, 0) (0, 1)\n(0, 1) (0, 2)\n(0, 2)\n"},
		ascending + " [[0 1] [1 0] [0 1]]":     {"0: 1 2\n1: 2 0\n2: 0 1\n"},
		"error: listed at both ends":           {"0 1 2\n1 0 2\n2\n"},
		"error: not connected":                 {"0 1 2\n1\n2\n3\n"},
		"error: for ports":                     {"{0: [(1, 0)], 1: [(0, 0)]}"},
		"error: list of its neighbours":        {"{0: {1: {'port': 0}}, 1: {0: {}}}", "{'a': {'b': 'x'}}"},
	})
	expect(t, fileNamed("g.adjlist"), map[string][]string{
		triangle:               {"0 1\n1 2\n2 0\n"},
		"[[0 1] [0 2] [0 3]]":  {"0 1 2 3\n"},
		"error: is not a node": {"0 1:0\n1 0:0\n", "0 1\n1 {}\n1 0\n"},
		"[[0 2] [0 1]] [New Boston York] warning: no line of its own": {"New York Boston\nBoston\n"},
	})
	// This may as well be an edge list that is cut off.
	expect(t, fileOf(0), map[string][]string{"error: g.txt:3: an edge is two nodes": {"0 1\n1 2\n2\n"}})
}

func TestMatrices(t *testing.T) {
	const star = "[[0 1] [0 2] [0 3]]"
	expectFormat(t, ".matrix", map[string][]string{
		ascending: {
			"0 1 1\n1 0 1\n1 1 0\n", "sep=;\nMy graph\n0;1;1;\n1;0;1,0;\n1;1;0;\n;;;\n", "3\n011\n101\n110\n",
			"[[0. 1. 1.]\n [1. 0. 1.]\n [1. 1. 0.]]", "array([[0, 1, 1],\n  [1, 0, 1],\n  [1, 1, 0]])",
			"[0 1 1]\n[1 0 1]\n[1 1 0]\n", "{{0, 1, 1}, {1, 0, 1}, {1, 1, 0}}", ",0,1,2\n0,0,1,1\n1,1,0,1\n2,1,1,0\n",
			"0,1,2\n0,1,1\n1,0,1\n1,1,0\n", "0.0e+00 1.0e+00 1.0e+00\n1.0e+00 0.0e+00 1.0e+00\n1 1 0\n",
		},
		namedAscending: {
			"   a  b  c\na  0  1  1\nb  1  0  1\nc  1  1  0\n", "a,0,1,1\nb,1,0,1\nc,1,1,0\n",
			"node\t\"a\"\tb\tc\na\tFalse\tTrue\tTrue\nb\t1\t0\t1\nc\t1\t1\t0\n",
		},
		ascending + " [1 2 3]":                    {`"","V1","V2","V3"` + "\n1,0,1,1\n2,1,0,1\n3,1,1,0\n"},
		star + " warning: one half":               {"0 1 1 1\n0 0 0 0\n0 0 0 0\n0 0 0 0\n"},
		star + " warning: weight":                 {"0 2 1 5\n2 0 0 0\n1 0 0 0\n5 0 0 0\n"},
		"[[0 1] [0 2] [0 3] [3 3]] warning: loop": {"0 1 1 1\n1 0 0 0\n1 0 0 0\n1 0 0 1\n"},
		"error: make the matrix symmetric":        {"0 1 2 3\n1 0 0 0\n1 0 0 0\n1 0 0 0\n"},
		"error: negative":                         {"3 -1 -1 -1\n-1 1 0 0\n-1 0 1 0\n-1 0 0 1\n"},
		"error: not connected":                    {"0 1 0\n1 0 0\n0 0 0\n"},
	})
	expect(t, fileNamed("g.matrix.csv"), map[string][]string{
		"[[0 1]]":                {"0,1\n1,0\n"},
		"[]":                     {"0\n"},
		"error: one has 2 cells": {"0,1,1\n1,0\n1,1,0\n"},
		"error: same order":      {",a,c,b\na,0,1,1\nb,1,0,1\nc,1,1,0\n"},
		"error: not a number":    {"0,1,1\n1,0,x\n1,1,0\n", "NaN,1,1\n1,0,1\n1,1,0\n"},
	})
	expect(t, fileOf(0), map[string][]string{
		"[[0 1] [1 0]] warning: more than once": {"0 1\n1 0\n"},
		"[[0 1] [1 2]]":                         {",source,target\n0,0,1\n1,1,2\n"},
	})
}

func TestEdgesOfNetworkXSageAndMathematica(t *testing.T) {
	expect(t, fileOf(0), map[string][]string{
		triangle: {
			"[(0, 1, {}), (1, 2, {'weight': 2}), (2, 0, {})]", "[(0, 1, None), (1, 2, None), (2, 0, None)]",
			"Out[3]: EdgeView([(0, 1), (1, 2), (2, 0)])", "MultiEdgeView([(0, 1, 0), (1, 2, 0), (2, 0, 0)])",
			"edges = [(np.int64(0), np.int64(1), {}), (1, 2, {}), (2, 0, {})]", "{{0, 1}, {1, 2}, {2, 0}}",
			"[(0, 1, 0, {}), (1, 2, 0, {}), (2, 0, 0, {})]",
		},
		triangle + " warning: weight or label": {"[(0, 1, 'x'), (1, 2, 0.5), (2, 0, None)]"},
		triangle + " warning: arrows":          {"OutEdgeView([(0, 1), (1, 2), (2, 0)])", "{0 -> 1, 1 -> 2, 2 -> 0}"},
		fromOne: {
			"{1 <-> 2, 2 <-> 3,\n 3<->1}", `{1 \[UndirectedEdge] 2, 2` + "\uf3d4" + `3, UndirectedEdge[3, 1]}`,
			"(* K3 *) Graph[{1, 2, 3}, {1 <-> 2, 2 <-> 3, 3 <-> 1}, {VertexLabels -> All}]",
			"Graph[{1 <-> 2, 2 <-> 3, 3 <-> 1}, {GraphLayout -> None}]",
		},
		named:                       {`{"a" <-> "b", b <-> c, c <-> a}`},
		"[[0 1]] [{1, 1} {1, 2}]":   {"{{1,1} <-> {1, 2}}"},
		"error: not connected":      {"Graph[{1, 2, 3}, {1 <-> 2}]"},
		"error: could be its ports": {"[(0, 1, (0, 0))]", "[(0, 1, 0, 0)]", "[(0, 1, {0: 0, 1: 0})]"},
		"error: these triples":      {"[[0, 1, 0], [0, 0, 1], [1, 0, 0]]"},
		"error: cut off":            {"[(0, 1), (1, 2)", "EdgeView([(0, 1), (1, 2)"},
		"error: EdgeList[g]": {
			"{1 <-> 2, 2 <-> 3", "{1 <-> 2 <-> 3}", "{1 <-> 2, <<5>>}", "{Labeled[1 <-> 2, 0]}",
		},
	})
}

func TestTheEndingDecidesAndNoOtherFormatIsTried(t *testing.T) {
	for _, ending := range []string{".dot", ".GV", ".graphml", ".gml", ".json", ".col", ".g6", ".matrix"} {
		expect(t, fileNamed("g"+ending), map[string][]string{"error: the name ends in": {"0 1\n1 2\n2 0\n3 0\n"}})
	}
	expect(t, fileOf(0), map[string][]string{
		"error: not valid DOT": {"graph {\n0 -- 1;\n1 -- 2;\n", "My ring\ngraph {\n0, 2;\n0 -- 1;\n}"},
		triangle:               {"```dot\ngraph { 0 -- 1 -- 2 -- 0 }\n```\n"},
	})
}

// hugeFiles are as large as a file may be, and far beyond some other limit.
func hugeFiles() map[string]string {
	fill := func(start, unit string) string { return start + strings.Repeat(unit, (MaxBytes-len(start))/len(unit)) }
	var nodes string
	for node := range model.MaxNodes {
		nodes += fmt.Sprint(node, " ")
	}
	return map[string]string{
		"braces.dot":   fill("graph ", "{"),
		"empty.dot":    fill("graph {", "{}"),
		"product.dot":  fill("graph { subgraph s {"+nodes+"}", "subgraph s {} -- subgraph s {};"),
		"strict.dot":   fill("strict graph { subgraph s {"+nodes[:200]+"}", "subgraph s {} -- subgraph s {};"),
		"chain.dot":    fill("strict graph { a", "--a"),
		"deep.graphml": fill("<graphml><data>", "<a>"),
		"deep.gml":     fill("graph [", "a["),
		"deep.json":    fill("", "["),
		"long.json":    fill(`{"edges": [`, "0,")[:MaxBytes-3] + "0]}",
		"long.col":     fill("p edge 2 1\n", "e 1 2 0.5\n"),
		"long.adjlist": fill("", "0 "),
		"long.g6":      fill("", "I????????\n"),
		"braces":       fill("", "{"),
		"pairs":        fill("[", "(0,1),"),
		"line":         fill("", "0,"),
		"lines":        fill("", "100 101 \n"),
	}
}

func TestHugeFilesAreRefusedInLittleMemory(t *testing.T) {
	// This counts all that is allocated, which also bounds the work, and not just what is held at one time.
	const mostAllocated = 16 * MaxBytes
	for name, content := range hugeFiles() {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := Read(name, content, 0)
		runtime.ReadMemStats(&after)
		if allocated := after.TotalAlloc - before.TotalAlloc; err == nil || allocated > mostAllocated {
			t.Errorf("%s takes %d MiB: %v", name, allocated>>20, err)
		}
	}
}

func TestTheLargestGraphIsWithinTheWorkAllowedForDOT(t *testing.T) {
	var text strings.Builder
	for edge := range model.MaxEdges {
		from := edge % model.MaxNodes
		fmt.Fprintf(&text, "{%d} -- {%d}\n", from, (from+1+edge/model.MaxNodes)%model.MaxNodes)
	}
	network, err := Read("g.dot", "graph {"+text.String()+"}", 0)
	if err != nil || len(network.Edges) != model.MaxEdges {
		t.Errorf("got %d edges: %v", len(network.Edges), err)
	}
}

func FuzzDOT(f *testing.F) {
	fuzzReader(f, fileNamed("g.dot"), "graph { a, d -- subgraph s {b c} }",
		`strict digraph { 0:0:n -> "1"+"":0 [x=<y>, key=1]; /**/ edge [a=b] }`)
}

func FuzzGraphML(f *testing.F) {
	fuzzReader(f, fileNamed("g.graphml"), graphML(`<key id="k" attr.name="to_port"/>`, `edgedefault="directed"`,
		`<edge source="a" target="b" sourceport="0"><data key="k">0</data></edge><edge source="c" target="b"/>`))
}

func FuzzGML(f *testing.F) {
	fuzzReader(f, fileNamed("g.gml"), `graph [ directed 1 node [ id 0 label "a" ] edge [ source 0 target 0 x [ ] ] ]`)
}

func FuzzJSON(f *testing.F) {
	fuzzReader(f, fileNamed("g.json"), `{"nodes": [{"id": "a"}, [1]], "links": [{"source": 0, "target": 1}]}`,
		`{"a": ["b"]}`, "[[]]", `[[0, 1, {}], "1-2"]`, `{"nodes": [0], "adjacency": [[{"id": 0}]]}`)
}

func FuzzDIMACS(f *testing.F) { fuzzReader(f, fileNamed("g.col"), "c\np edge 2 2\ne 1 2\na 2 1 7\n") }

func FuzzAdjacencyList(f *testing.F) {
	fuzzReader(f, fileNamed("g.adjlist"), "0 1 2\n1\n", "a: [b, a]\nb: a", "{(0, 1): [2], 2: []}")
}

func FuzzMatrix(f *testing.F) {
	fuzzReader(f, fileNamed("g.matrix"), ",a,b\na,0,1\nb,1,0", "[[0 2] [0 1]]", "[[]]", "2\n01\n10", "a b\n0 1\n1 0")
}

func FuzzPrintedEdges(f *testing.F) {
	fuzzReader(f, fileOf(0), "EdgeView([(0, 'a', {}), ((1, 2), 0, None)])", "x = [(np.int64(0), 1, 2)]")
}

func FuzzMathematica(f *testing.F) {
	fuzzReader(f, fileOf(0), `Graph[{1, "a"}, {1 <-> "a"}, x -> y]`, "{UndirectedEdge[{1, 2}, v[1]], v[1] -> 3}")
}
