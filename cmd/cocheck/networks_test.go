package main

import (
	"os"
	"regexp"
	"strings"
	"testing"
)

// inNetworkFolder has a script that ends only where every node's port P leads to a port 0, and one with a leader.
func inNetworkFolder(t *testing.T) {
	t.Chdir(t.TempDir())
	for name, content := range map[string]string{
		"ports.star": "network = 'graph'\nclaims = ['termination']\nP = 1\ndef node():\n    send(P)\n    wait(0)\n",
		"led.star": "network = 'graph'\nclaims = ['termination']\ndef node(leader, degree):\n" +
			"    if leader and degree > 1:\n        wait()\n",
		"bits.star": "claims = []\nK = 2\ninputs = range(K)\ndef node(input):\n    pass\ndef always_small(net):\n" +
			"    return net.max_id < 3\n",
		"ports.csv": "source,target,port_source,port_target\n0,1,1,0\n1,2,1,0\n2,0,1,0\n",
		"named.txt": "ann bob\nbob eve\n",
		"from1.txt": "1 2\n2 3\n",
		"list.g6":   "Bw\nB?\nCl\n",
		"cocheck.toml": "[[sweep]]\nalgorithm = 'ports.star'\ngraphs = 'list.g6'\nports = 'all'\n" +
			"vary = { P = [1, 0] }\nexpect = 'violated'\n" +
			"[[check]]\nalgorithm = 'led.star'\ngraph = 'named.txt'\nleader = 'eve'\n",
	} {
		if err := os.WriteFile(name, []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
	}
}

func TestChecksOnNetworks(t *testing.T) {
	inNetworkFolder(t)
	const triangle = "0:1-1:0,1:1-2:0,2:1-0:0"
	cocheck(t, 0, "check ports.star --graph "+triangle).prints("the graph " + triangle).quietly()
	cocheck(t, 0, "check ports.star --graph ports.csv")
	cocheck(t, 0, "check ports.star --nodes 4").prints("IDs 1,2,3,4")
	cocheck(t, 1, "check ports.star --graph 0-1,1-2,2-0 --trace t.json").
		prints("└─ port 1 ──── port 1 of node 2", "to 2 (own port 1)")
	cocheck(t, 1, "replay t.json").prints("The graph and its ports")
	cocheck(t, 2, "replay t.json --leader 1").says("has its own instance")
	cocheck(t, 0, "check led.star --graph 0").prints("the graph of one node")
	cocheck(t, 0, "check led.star --graph named.txt").prints("node 0 [ann] as leader")
	cocheck(t, 1, "check led.star --graph named.txt --leader bob --trace t.json").prints("node 1 [bob] as leader")
	cocheck(t, 1, "replay t.json")
	cocheck(t, 1, "check led.star --graph from1.txt --leader 2").prints("node 1 [2] as leader")
	cocheck(t, 0, "test")
	for line, message := range map[string]string{
		"check led.star --graph from1.txt --leader 0":              `no node is named "0"`,
		"solitude led.star --nodes 2 --max-id 3":                   "is given a leader",
		"check led.star --nodes 3 --leader 3":                      "counted from 0",
		"check led.star":                                           "the network is missing",
		"check led.star --nodes 2-3":                               "use sweep",
		"check led.star --nodes 2 --graph named.txt":               "leave out --nodes",
		"check led.star --graph trees":                             "use sweep --graphs trees",
		"check led.star --graph named.txt --property max-id-wins":  "their order is ann, bob, eve",
		"sweep led.star --graphs tree --nodes 3":                   `did you mean "trees"`,
		"sweep led.star --graphs trees":                            "--nodes is missing",
		"sweep led.star --graphs list.g6 --property max-id-wins":   "--max-id is missing",
		"sweep ports.star --graphs list.g6 --vary Q=1,2":           "has no constant Q",
		"sweep ports.star --graphs list.g6 --vary P=0 --param P=1": "set twice",
		"sweep terminating --nodes 3 --max-id 3 --ports all":       "--ports is for graphs",
	} {
		cocheck(t, exitError, line).says(message)
	}
}

func TestIDsAreNeededOnlyForWhatIsChecked(t *testing.T) {
	inNetworkFolder(t)
	cocheck(t, 1, "solitude ports.star --nodes 2 --max-id 3").quietly()
	cocheck(t, exitError, "check bits.star --nodes 2 --inputs 0,0").says("--ids is missing")
	cocheck(t, exitError, "sweep bits.star --nodes 2").says("--max-id is missing")
	cocheck(t, 1, "sweep bits.star --nodes 2 --max-id 3 --vary K=1,2 --keep-going").prints("20 of 30 instances")
	cocheck(t, 0, "sweep bits.star --nodes 2 --property termination --vary K=1,2").
		prints("every choice of inputs and each K", "5 instances")
}

func TestAFailedSweepOfNetworksPrintsItsCheck(t *testing.T) {
	inNetworkFolder(t)
	for sweep, want := range map[string]string{
		"led.star --graphs trees --nodes 1-9":              "--graph 0-1,0-2 --leader 0",
		"led.star --graph from1.txt":                       "--graph 0-1,1-2 --leader 1",
		"ports.star --graph ports.csv --vary P=1,0":        "--graph 0:1-1:0,1:1-2:0,2:1-0:0 --param P=0",
		"ports.star --graphs connected --nodes 1-2":        "--graph 0 ",
		"ports.star --graph 1-2,0-1,2-0 --ports all":       "--graph 1:1-2:1,0:0-1:0,2:0-0:1",
		"ports.star --graphs list.g6 --nodes 4 --max-id 5": "--graph 0-1,1-2,0-3,2-3",
	} {
		line := regexp.MustCompile(`cocheck (check .*)`).FindStringSubmatch(cocheck(t, 1, "sweep "+sweep).stdout)
		if line == nil || !strings.Contains(line[1], want) {
			t.Fatalf("sweep %s: got %q, want %s", sweep, line, want)
		}
		cocheck(t, 1, line[1])
	}
}

func TestGraphsFromAPipeAndInShards(t *testing.T) {
	inNetworkFolder(t)
	list, err := os.Open("list.g6")
	if err != nil {
		t.Fatal(err)
	}
	stdin := os.Stdin
	defer func() {
		os.Stdin = stdin
		_ = list.Close()
	}()
	os.Stdin = list
	const flags = " --vary P=0..1 --keep-going --json --shard "
	// A graph goes whole to one shard. Each size has only one, which the first shard gets.
	exits := map[string]int{"1": 1, "2": 0}
	for shard, graphs := range map[string]string{"1": "-", "2": "list.g6"} {
		out := cocheck(t, exits[shard], "sweep ports.star --graphs "+graphs+flags+shard+"/2")
		out.says("left out 1 of 3 graphs")
		if err := os.WriteFile(shard+".json", []byte(out.stdout), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	// On a cycle, port 0 leads to a port 0 everywhere only if the cycle is even, and then in two ways.
	cocheck(t, 1, "merge 1.json 2.json").
		prints("every listed connected graph of 3 to 4 nodes", "each P in {0, 1}", "42 of 48 instances")
	cocheck(t, 1, "merge 1.json 2.json --json").prints(`"graphs": 2`)
}

func TestResultsSayHowTheGraphWasRead(t *testing.T) {
	inNetworkFolder(t)
	write(t, "g.dot", "digraph { a -> b }")
	const read = "Read g.dot as DOT: 2 nodes and 1 edge."
	for _, command := range []string{"check", "sweep", "hunt --runs 5"} {
		line := command + " led.star --graph g.dot"
		cocheck(t, 0, line).prints(read, "warning (graph): g.dot: the arrows")
		cocheck(t, 3, line+" --strict --json").prints(`"kind": "graph"`, `"format": "DOT"`, `"edges": 1`)
	}
	cocheck(t, 0, "simulate led.star --graph g.dot").prints(read)
	write(t, "1.json", cocheck(t, 0, "sweep led.star --graph g.dot --shard 1/1 --json").stdout)
	cocheck(t, 3, "merge 1.json --strict").prints(read)
	write(t, "cocheck.toml", "[[check]]\nalgorithm = 'led.star'\ngraph = 'g.dot'\n"+
		"[[hunt]]\nalgorithm = 'led.star'\ngraph = 'g.dot'\nruns = 5\n")
	cocheck(t, 0, "test").prints("the arrows")
	cocheck(t, 3, "test --strict").prints("2 inconclusive")
	cocheck(t, 3, "check ports.star --graph 0-1,1-0 --strict --property no-error")
	cocheck(t, 0, "check ports.star --graph 0:0-1:0,1:1-0:1 --strict --property no-error")
}
