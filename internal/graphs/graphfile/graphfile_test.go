package graphfile

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/cocheck/cocheck/model"
)

const (
	triangle = "[[0 1] [1 2] [2 0]]"
	named    = triangle + " [a b c]"
	oriented = triangle + " [[1 0] [1 0] [1 0]]"
	square   = "[[0 1] [0 2] [2 3] [1 3]] [(0, 0) (1, 0) (0, 1) (1, 1)]"
)

// expect takes, for each result, the texts that give it. After "error: " or "warning: " stands part of the message.
func expect(t *testing.T, read func(string) (Network, error), spellings map[string][]string) {
	t.Helper()
	for want, texts := range spellings {
		for _, text := range texts {
			network, err := read(text)
			got := fmt.Sprint(network.Edges)
			if network.Ports != nil {
				got += fmt.Sprint(" ", network.Ports)
			}
			if network.Names != nil {
				got += fmt.Sprint(" ", network.Names)
			}
			result, warning, _ := strings.Cut(want, " warning: ")
			warned := len(network.Warnings) > 0
			wantsWarning := warning != ""
			matches := err == nil && got == result && warned == wantsWarning &&
				strings.Contains(strings.Join(network.Warnings, "\n"), warning)
			if message, fails := strings.CutPrefix(want, "error: "); fails {
				matches = err != nil && strings.Contains(err.Error(), message)
			}
			if !matches {
				t.Errorf("%.80q: got %.200s, %q, %v; want %s", text, got, network.Warnings, err, want)
			}
		}
	}
}

func fileOf(nodes int) func(string) (Network, error) {
	return func(content string) (Network, error) { return Read("g.txt", content, nodes) }
}

func TestInline(t *testing.T) {
	expect(t, Inline, map[string][]string{
		triangle: {
			"0-1,1-2,2-0", "0-1, 1-2, 2-0,", "0 - 1 1--2 2–0", "[[0, 1], [1, 2], [2, 0]]", `["0-1", "1-2", "2-0"]`,
			"(0,1),(1,2),(2,0)",
		},
		oriented:  {"0:1-1:0,1:1-2:0,2:1-0:0", "0:1 -- 1:0, 1:1 -- 2:0, 2:1 -- 0:0"},
		"[[0 0]]": {"0-0"},
		"[]":      {"0", "[0]"},
		"[[0 1] [1 0]] warning: 1 and 0 more than once": {"0-1,1-0"},
		"error: not an edge": {
			"0-1,2", "0-1-2", "0,1,1,2", "0 -1", "-1-2", "[[0, 1, 2]]", "0-1,(1,2)", "3", "0:-1:0",
		},
		"error: from 0":                  {"1-2,2-3", "0-1,1-3"},
		"error: too large":               {"0-99999999999999999999"},
		"error: no edges":                {"[]"},
		"error: not connected":           {"0-1,2-3"},
		"error: lacks a port":            {"0:0-1", "0:0-1:0,1-2"},
		"error: node 1 cannot have port": {"0:0-1:0,1:0-2:0", "0:0-1:1"},
	})
}

func TestNumberedLists(t *testing.T) {
	expect(t, fileOf(0), map[string][]string{
		triangle: {
			"0 1\n1 2\n2 0\n", "0,1\n1,2\n2,0", "0\t1\n\n1\t2\n 2 ; 0 \n", "0-1\n1-2\n2-0\n", "0-1,1-2,2-0\n",
			"# 3 nodes\n0 1 # first\n% other\n1 2\n2 0 // last\n", "source,target\n0,1\n1,2\n2,0\n",
			",source,target\n0,0,1\n1,1,2\n2,2,0\n", "To\tFrom\tWeight\n1\t0\t0.5\n2\t1\t\n0\t2\t7\n",
			"sep=;\nMy ring\nnode1;node2\n0;1\n1;2\n2;0\n;\n", "Node 1,Node 2\n0,1,\n1,2,\n2,0,\n",
			"\"0\",\"1\"\n\"1\",\"2\"\n2.0,0.0\n", "0 1 {}\n1 2 {'weight': 3}\n2 0 {}\n",
			"u,v,w\n0,1,2\n1,2,3\n2,0,1\n", "a b cost\n0 1 2\n1 2 3\n2 0 1\n",
			"source,target,transport\n0,1,x\n1,2,y\n2,0,z\n",
		},
		triangle + " warning: weights": {
			"0 1 0.5\n1 2 1e3\n2 0 -1\n", "0,1,1\n1,2,1\n2,0,1\n", "0;1;0,5\n1;2;2\n2;0;2\n",
			"(0, 1, 7)\n(1, 2, 7)\n(2, 0, 7)\n",
		},
		triangle + " [1 2 3]": {
			"1 2\n2 3\n3 1\n", "1 2 {}\n2 3 {}\n3 1 {}\n", "from,to\n1,2\n2,3\n3,1\n",
		},
		"[[1 0] [0 2]] [9 10 30]":   {"10 9\n9 30\n"},
		"[[0 1] [1 2] [2 3] [3 0]]": {"(0, 1) (1, 2)\n(2, 3) (3, 0)\n"},
		"[[3 2] [0 1] [1 2]]":       {"3-2\n0 1\n1 2\n"},
		"error: g.txt:1: an edge is two nodes": {
			"3\n0 1\n", "0 1 2\n1 2\n", "0,0,1\n1,1,2\n2,2,0\n", "0 1 2\n1 2 3\n2 0 1\n", "0 1 0\n0 0 1\n1 0 0\n",
			"0 1 1 0\n",
		},
		"error: g.txt:2: an edge is two nodes":   {"0 1\n2\n", "3 2\n0 1 5\n1 2 5\n"},
		"error: an edge is two nodes":            {"a,b,c\n0,0,1\n"},
		"error: g.txt:2: #REF! is":               {"0,1\n#REF!,2\n", "a,b\n#REF!,c\n"},
		`error: g.txt:2: a node's cell is empty`: {"source,target,weight\n0,,1\n"},
		"error: g.txt:1: ":                       {"O 1\n0 1\n", "0 l\n0 1\n", "0 -1\n", "0 1.5\n", "0x1\n0 1\n"},
		`error: g.txt:2: "a" is not`:             {"0 1\na b\n"},
		"error: g.txt:1: this could be an edge": {
			"3 3\n0 1\n1 2\n2 0\n", "3 2\n0 1\n1 2\n", "3 3\n1 2\n2 3\n3 1\n", "3 2\n1 2\n1 3\n",
		},
		"error: no edge names node 2": {"0 1\n1 3\n", "1 3\n"},
		"error: no edges":             {"", "# nothing\n", "source,target\n"},
		"error: too many edges":       {strings.Repeat("0 1\n", model.MaxEdges+5)},
		"error: save the graph as": {
			"*Vertices 2\n*Edges\n1 2\n", "%%MatrixMarket matrix coordinate pattern symmetric\n2 2 1\n2 1\n",
		},
	})
	expect(t, fileOf(4), map[string][]string{"[[3 2] [0 1] [1 2]]": {"3 2\n0 1\n1 2\n"}})
	expect(t, fileOf(3), map[string][]string{triangle + " warning: weights": {"0 1 2\n1 2 3\n2 0 1\n"}})
}

func TestNamedLists(t *testing.T) {
	expect(t, fileOf(0), map[string][]string{
		named: {
			"a b\nb c\nc a\n", "a b {\"weight\": 1}\nb c {}\nc a {}\n",
			"a b {}\nb c {'weight': 1, 'note': '# x'}\nc a {}\n", "Source,Target\na,b\nb,c\nc,a\n", "a-b\nb-c\nc-a\n",
			"a -- b;\nb -> c\nc - a # last\n", "sep=;\nFigure 1\n;from;to;kind\n0;a;b;\n1;b;c;x\n2;\"c\";a;y\n",
			"u\tv\na\tb\nb\tc\nc\ta\n",
			"('a', 'b'),\n('b', 'c'),\n('c', 'a')\n", "```csv\nsep=,\na,b\nb,c\nc,a\n```\n",
			"a\u00a0b\nb\u200b c\nc a\n",
		},
		named + " warning: weights": {"a b 1\nb c 2.5\nc a 1\n"},
		"[[0 1] [1 2]] [u v w]":     {"u v\nv w\n"},
		"[[0 1] [1 2]] [hub 1 x#2]": {"hub 1 {}\n1 x#2 {}\n"},
		"[[0 1] [1 2]] [New York Washington, DC L'Aquila]": {"New York,\"Washington, DC\"\n" +
			"\"Washington, DC\",L'Aquila\n"},
		"[[0 1] [1 2]] [a b A] warning: two nodes": {"a b\nb A\n"},
		square: {
			"(0, 0) (1, 0) {}\n(0, 0) (0, 1) {}\n(0, 1) (1, 1) {}\n(1, 0) (1, 1) {}\n",
			"source,target\n\"(0, 0)\",\"(1, 0)\"\n\"(0, 0)\",\"(0, 1)\"\n\"(0, 1)\",\"(1, 1)\"\n" +
				"\"(1, 0)\",\"(1, 1)\"\n",
			"(0, 0),(1, 0),{}\n(0, 0),(0, 1),{}\n(0, 1),(1, 1),{}\n(1, 0),(1, 1),{}\n",
		},
		"[[0 1]] [(0, 0) (0, 1)]":             {"(0, 0) (0, 1) {}\n"},
		square + " warning: taken for a node": {"(0, 0) (1, 0)\n(0, 0) (0, 1)\n(0,1) (1, 1)\n(1, 0) (1,1)\n"},
		"[[0 1] [1 2]] [a b;c d]":             {"from,to\na,b;c\nb;c,d\n"},
		"[[0 1]] [(0, 1) (1, 2)]":             {"(0, 1) (1, 2) {}\n"},
		"[[0 1]] [(0, 0, 0) (0, 0, 1)]":       {"(0, 0, 0) (0, 0, 1) {}\n"},
		"error: not connected":                {"Router,Peer\na,b\n", "a b\nc d\n"},
		"error: one edge or two":              {"a-b,b-c\n", "(a, b), (b, c)\n"},
		"error: an edge is two nodes":         {"New York Boston {}\n", "a b c\nb c\n", "source,target\na\n"},
		"error: name of a column":             {"source,target\na,b\nsource,target\nb,c\n"},
		"error: g.txt:3: ": {
			"source,target\na,b\nb,NaN\n", "source,target\na,b\nb,#N/A\n", "a b\nb c\nTotal 2\n",
		},
	})
}

func TestEdgesAsPythonPrintsThem(t *testing.T) {
	const grid = "((0, 0), (1, 0)), ((0, 0), (0, 1)), ((0, 1), (1, 1)), ((1, 0), (1, 1))"
	expect(t, fileOf(0), map[string][]string{
		square: {
			"[" + grid + "]\n", "EdgeView([" + grid + "])",
			"# a grid\n[" + strings.ReplaceAll(grid, ")), ", ")), # edge\n ") + ",\n]",
			strings.ReplaceAll(grid, ")), ", "))\n"), "[" + strings.ReplaceAll(grid, "))", "), {'weight': 1})") + "]",
		},
		named: {"[('a', 'b'), ('b', 'c'), ('c', 'a')]", `("a", "b"), ("b", "c"), ("c", "a")`},
		triangle: {
			"[(0, 1), (1, 2), (2, 0)]", "((0, 1), (1, 2), (2, 0))", "[('0', '1'), ('1', '2'), ('2', '0')]",
			"[(0, 1), (1, 2)]\n[(2, 0)]",
		},
		"[[0 1]] [(0, 0) (0, 1)]": {"[((0, 0), (0, 1))]"},
		"error: not connected":    {"[((0, 0), (0, 1)), ((1, 0), (1, 1))]"},
		"error: whose port":       {"[('a', 'b', {'port_source': 0}), ('b', 'c')]", "[(0, 1, {'d': {'ports': 0}})]"},
		"error: is not an edge":   {"[('a', 'b'), ('b', '')]", "[((0, 0), (0, 1)), ((0, 1), (1, 1)), ...]"},
	})
	expect(t, Inline, map[string][]string{square: {"[" + grid + "]"}})
}

func TestNumbersInOtherSpellings(t *testing.T) {
	expect(t, fileOf(0), map[string][]string{
		triangle: {
			"00 01\n01 02\n02 00\n", "0.000e+00 1.000e+00\n1.000e+00 2.000e+00\n2E+00 0E+00\n",
		},
		"[[1 0] [0 2]] [9 10 30]":           {"1.0e+01 9.0e+00\n9.0e+00 3.0e+01\n"},
		"[[0 1] [1 3] [3 2]] [00 01 10 11]": {"00 01\n01 11\n11 10\n", "graph { 00 -- 01 -- 11 -- 10 }"},
		"error: different spellings":        {"graph { 01 -- 1 -- 2 }"},
		"error: not a whole number":         {"0 1\n1 1.5e+00\n"},
	})
}

func TestPortColumns(t *testing.T) {
	const rows = "\n0,1,1,0\n1,2,1,0\n2,0,1,0\n"
	expect(t, fileOf(0), map[string][]string{
		oriented: {
			"source,target,port_source,port_target" + rows, "From,To,From Port,To Port" + rows,
			"src,dst,srcPort,dstPort" + rows,
			"node1,node2,port1,port2" + rows, "target_port;target;source;source_port\n0;1;0;1\n0;2;1;1\n0;0;2;1\n",
			"0:1-1:0\n1:1-2:0\n2:1-0:0\n", "0:1 1:0\n1:1 2:0\n2:1 0:0\n",
		},
		triangle + ` warning: "p" and "q" are ignored`: {
			"source,target,p,q" + rows, "u v w p q\n0 1 7 1 0\n1 2 7 1 0\n2 0 7 1 0\n",
		},
		named + " warning: look like ports": {"src,src_if,dst,dst_if\na,2,b,1\nb,2,c,1\nc,2,a,1\n"},
		triangle: {
			"source,target,p,q\n0,1,1,1\n1,2,1,1\n2,0,1,1\n", "source,target,p,q\n0,1,0,0\n1,2,1,0\n2,0,1,1\n",
		},
		oriented + " [a b c]": {"a:1 b:0\nb:1 c:0\nc:1 a:0\n"},
		oriented + " warning: from 1": {"source,target,port_source,port_target\n0,1,2,1\n1,2,2,1\n" +
			"2,0,2,1\n"},
		"error: whose port": {
			"source,target,port,other" + rows, "source,target,port_source,x" + rows,
			"0 1 {'port_source': 0, 'port_target': 0}\n",
			"source,target,in_port,out_port" + rows,
		},
		"error: g.txt:2: the edge 0-1 lacks a port": {"source,target,port_source,port_target\n0,1,0,\n"},
		"error: g.txt:3: node 1 cannot have port 0": {"source,target,port_source,port_target\n0,1,0,0\n1,2,0,0\n"},
		"error: not a whole number":                 {"source,target,port_source,port_target\n0,1,eth0,eth0\n"},
		"error: other nodes have none":              {"a:0 b:0\nb c\n"},
	})
}

func TestDOT(t *testing.T) {
	expect(t, fileOf(0), map[string][]string{
		triangle: {
			"graph {\n0 -- 1;\n1 -- 2;\n2 -- 0;\n}\n", "graph { 2; 1; 0 -- 1 -- 2 -- 0 }",
			"strict graph \"\" {0 -- 1; 1 -- 0; 1 -- 2; 2 -- 0; \"\\n\";}",
			"/* a\n ring */\nGraph G {\nnode [shape=box]; 0 -- 1 [weight=2]\n/*\n0 -- 2\n*/ 1:n -- \"2\"; " +
				"2 -- 0 } // end",
		},
		named:                        {"graph { a -- b; subgraph s { b -- c } c -- \"a\" }"},
		named + " warning: arrows":   {"digraph { a -> b -> c -> a }"},
		"[[1 0] [1 2]] [c a b]":      {"graph { c; a -- {c b} }"},
		"[] [a]":                     {"graph { a }"},
		"[[0 1]] warning: taillabel": {"graph { 0 -- 1 [taillabel=0] }"},
		oriented: {"graph { 0:1 -- 1:0; 1 -- 2 [tailport=1, headport=0]; " +
			"2 -- 0 [port_source=1 port_target=\"0\"] }"},
		"error: not connected":                  {"graph { 0 -- 1; 2 }"},
		"error: g.txt:2: this is not valid DOT": {"graph {\na -- ;\n}"},
		"error: second graph":                   {"graph { a -- b } graph { c -- d }"},
		"error: whose port":                     {"graph { a -- b [port=1] }"},
		"error: nested too deeply":              {"graph {" + strings.Repeat("{", 200) + strings.Repeat("}", 201)},
	})
}

func TestGraph6(t *testing.T) {
	expect(t, func(content string) (Network, error) { return Read("g.g6", content, 0) }, map[string][]string{
		"[[0 1] [0 2] [1 2]]":      {"Bw\n", ">>graph6<<Bw", "# K3\n\n Bw \n", ":BcN\n"},
		"[]":                       {"@\n"},
		"error: sweep --graphs":    {"Bw\nBW\n"},
		"error: not connected":     {"B_\n"},
		"error: g.g6:1: in graph6": {"Bww\n"},
		"error: ends in .g6":       {"0 1\n1 2\n2 0\n"},
	})
	expect(t, fileOf(0), map[string][]string{"[[0 1] [0 2] [1 2]]": {"Bw\n"}})
}

func TestReadFamily(t *testing.T) {
	for content, want := range map[string]string{
		">A geng 3\nB?\nBW\nBw\n": "[BW Bw] [f: left out 1 of 3 graphs",
		"Bw\nB\n":                 "f:2: in graph6",
		"\n":                      "there is no graph",
		"B?\n":                    "no graph is connected",
		":A_\n":                   "f:1: this graph has a loop",
		"0 1\n":                   "give it with --graph",
	} {
		if got := fmt.Sprint(ReadFamily("f", content)); !strings.Contains(got, want) {
			t.Errorf("%q: got %s, want %s", content, got, want)
		}
	}
}

// readsBack checks that what is accepted reads the same when it is written out plainly.
func readsBack(t *testing.T, network Network) {
	plain := "0"
	var edges []string
	for i, edge := range network.Edges {
		edges = append(edges, fmt.Sprintf("%d-%d", edge[0], edge[1]))
		if network.Ports != nil {
			edges[i] = fmt.Sprintf("%d:%d-%d:%d", edge[0], network.Ports[i][0], edge[1], network.Ports[i][1])
		}
	}
	if len(edges) > 0 {
		plain = strings.Join(edges, ",")
	}
	again, err := Inline(plain)
	sameGraph := again.Nodes == network.Nodes && slices.Equal(again.Edges, network.Edges)
	if err != nil || !sameGraph || !slices.Equal(again.Ports, network.Ports) {
		t.Errorf("%v reads back as %v, %v", network, again, err)
	}
}

func fuzzReader(f *testing.F, read func(string) (Network, error), seeds ...string) {
	for _, seed := range seeds {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, content string) {
		if network, err := read(content); err == nil {
			readsBack(t, network)
		}
	})
}

func FuzzInline(f *testing.F) { fuzzReader(f, Inline, "0-1,1-2", "[[0,1]]", "0:0-1:0", "0") }

func FuzzEdgeList(f *testing.F) {
	fuzzReader(f, fileOf(0), "a,b\n0,1\n", "2 1\n0 1\n", "(0, 0) (0, 1) {}\n#", "é \"x\" 2.5\n",
		"from,to,from_port,to_port\n0,1,0,0\n", "Bw", "[((0, 0), 'a', {})]", "u,v,p,q\n0,1,0,0\n")
}
