package main

import (
	"strings"
	"testing"
)

const advisedNode = `claims = ["termination"]
def node(advice):
    if advice:
        send(1)
    wait()
    if not advice:
        send(1)
`

func writeAdvised(t *testing.T, advice string) {
	write(t, "s.star", advisedNode+"def advice(net):\n    return "+advice+"\n")
}

func TestEveryCommandTakesAdvice(t *testing.T) {
	t.Chdir(t.TempDir())
	writeAdvised(t, "[me == 2 for me in range(net.n)]")
	cocheck(t, 0, "check s.star --nodes 3 --strict").quietly()
	cocheck(t, 0, "simulate s.star --nodes 3 --seed 1")
	cocheck(t, 0, "hunt s.star --nodes 3-9 --runs 20")
	cocheck(t, 1, "hunt s.star --nodes 2-9 --runs 200")
	cocheck(t, 1, "check s.star --nodes 2 --trace t.json")
	cocheck(t, 1, "replay t.json")
	for range 2 {
		cocheck(t, 0, "sweep s.star --nodes 3-5 --store store")
	}
	cocheck(t, 2, "solitude s.star --nodes 2 --max-id 4").says("remove the parameter advice")
}

func TestErrorsInAdviceNameCauseAndCure(t *testing.T) {
	t.Chdir(t.TempDir())
	for advice, want := range map[string]string{
		"[1]":                           "its length is 1, but net.n is 2: return a list with one value for each node",
		"{0: 1, 1: 2}":                  "return a list with one value for each node",
		`"ab"`:                          "return a list with one value for each node",
		"None":                          "returned None",
		"[0, node]":                     "cannot be the advice for node 1; use numbers",
		"net.nodes":                     "the advice for node 0",
		"[[0] * 5000] * 2":              "the advice for node 0 is longer than the limit of 4096 bytes",
		"[1 // (net.n - 2)] * 2":        "division by zero",
		"[v.output for v in net.nodes]": "not known before it runs",

		`[getattr(v, "neigh" + "bours") for v in net.nodes]`: "write v.neighbours without getattr",
	} {
		writeAdvised(t, advice)
		cocheck(t, 2, "check s.star --ids 1,2").says(want, "s.star:9", "--ids 1,2")
		cocheck(t, 2, "sweep s.star --nodes 2 --max-id 2").says(want)
	}
	write(t, "s.star", advisedNode)
	cocheck(t, 2, "check s.star --nodes 2").says("write def advice(net):")
}

func TestAdviceIsAnOrdinaryNameUnlessNodeAsksForIt(t *testing.T) {
	t.Chdir(t.TempDir())
	write(t, "s.star", "claims = []\ndef advice(x):\n    return x + 1\ndef node(id):\n    return advice(id)\n")
	sweep := cocheck(t, 0, "sweep s.star --nodes 3 --max-id 3 --strict --json")
	if checked := sweep.field("checked"); checked != "2" {
		t.Errorf("%s instances were checked, and not one for each rotation", checked)
	}
	withDefault := strings.Replace(advisedNode, "node(advice)", "node(advice = True)", 1)
	write(t, "s.star", withDefault)
	cocheck(t, 0, "check s.star --nodes 2 --strict")
	write(t, "s.star", withDefault+"def advice(net):\n    return [False] * net.n\n")
	cocheck(t, 3, "check s.star --nodes 2 --strict").prints("advice has a default")
}

func TestGraphsByName(t *testing.T) {
	t.Chdir(t.TempDir())
	write(t, "s.star", "network = 'graph'\nclaims = ['termination']\ndef node(n):\n    if n == 10:\n        wait()\n")
	cocheck(t, 0, "check s.star --graph Grid:3x4").prints("the graph grid:3x4")
	cocheck(t, 0, "sweep s.star --graph complete:1")
	cocheck(t, 0, "simulate s.star --graph star:4 --seed 1").prints("0-1,0-2,0-3")
	cocheck(t, 1, "sweep s.star --graph petersen").prints("--graph petersen")
	cocheck(t, 2, "check s.star --graph gird:3x4").says(`"grid"`, "hypercube:3")
	cocheck(t, 2, "sweep s.star --graphs cycle:5").says("use --graph")
	write(t, "cocheck.toml", "[[check]]\nalgorithm = 's.star'\ngraph = 'hypercube:3'\n")
	cocheck(t, 0, "test")
	cocheck(t, 0, "__complete check s.star --graph pe").prints("petersen")
	write(t, "petersen", "0 1\n")
	cocheck(t, 0, "check s.star --graph petersen").prints("the graph 0-1 ")
}
