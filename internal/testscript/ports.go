package testscript

import (
	"math/rand/v2"
	"strings"
)

// Statements for a node of a graph, in which p is some port. Each is indented as it would be at the top level.
var (
	alikeStatements = []string{
		"for q in range(degree):\n    send(q)",
		"if leader:\n    for q in range(degree):\n        send(q)",
		"send(p)",
		"p = wait()",
		"if not leader:\n    p = wait()",
		"for q in range(degree):\n    if q != p:\n        send(q)",
		"p = choose(range(degree))\nsend(p)",
		"if wait() == p:\n    output(1)",
		"if degree > 1:\n    p = wait(*[q for q in range(degree) if q != p])",
		"output(choose([0, 1]))",
		"while not any([recv(q) for q in range(degree)]):\n    pass",
		"while choose([0, 1]):\n    pass",
		"if received(p) > 1:\n    fail('twice')",
	}
	unlikeStatements = []string{
		"send(0)",
		"send((p + 1) % degree)",
		"wait(degree - 1)",
		"for q in range(degree):\n    wait(q)",
		"output(p)",
		"orient(p)",
		"if p == 1:\n    output(1)",
		"if p == 2:\n    return 1",
		"if p == 1:\n    send(p)",
		"if p == 1:\n    fail('one')",
		"if p == 1:\n    p = p + 0",
		"if p == 1 and degree == 'one':\n    send(p)",
		"if recv(0):\n    output(1)",
		"while p == 1 and choose([0, 1]):\n    pass",
	}
	endings = []string{
		"return 0",
		"return 0",
		"while True:\n    wait()",
		"while True:\n    send(wait())",
		"count = 0\nwhile True:\n    wait()\n    count += 1\n    output(count % 2)",
		"for _ in range(3):\n    wait()\nsend(0)",
		"while True:\n    for q in range(degree):\n        if recv(q):\n            output(1)",
	}
)

// RandomNodeOnGraph returns the function node of a script with a leader. It has so many statements that tell ports
// apart among others that do not. One of its endings also does, but only after pulses that few executions bring.
func RandomNodeOnGraph(random *rand.Rand, unlike int) string {
	pick := func(choices []string) string { return choices[random.IntN(len(choices))] }
	var statements []string
	for range random.IntN(3) {
		statements = append(statements, pick(alikeStatements))
	}
	for range unlike {
		statements = append(statements, pick(unlikeStatements))
	}
	random.Shuffle(len(statements), func(i, j int) { statements[i], statements[j] = statements[j], statements[i] })
	opening := pick([]string{alikeStatements[0], alikeStatements[1], alikeStatements[6]})
	if unlike > 0 && random.IntN(4) == 0 {
		opening = unlikeStatements[0]
	}
	body := opening + "\np = wait()\n" + strings.Join(append(statements, pick(endings)), "\n")
	return "def node(leader, degree):\n    " + strings.ReplaceAll(body, "\n", "\n    ") + "\n"
}
