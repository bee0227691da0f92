package checker

import (
	"strings"
	"testing"

	"github.com/cocheck/cocheck/results"
)

func TestOutputtingASetInAnotherOrderIsIdle(t *testing.T) {
	t.Parallel()
	const text = `claims = []
def node():
    x = [1, 2]
    while True:
        output(VALUE)
        choose([0, 1])
        x.reverse()
def finally_never(net):
    return False
def chance_ends(net):
    return True
`
	for _, value := range []string{"set(x)", "(0, [{'k': set(x)}])"} {
		algorithm := script(t, strings.Replace(text, "VALUE", value, 1))
		got := mustCheck(t, algorithm, ring(1), Options{KeepGoing: true})
		if got.Verdict != results.Violated || len(got.Chances) != 1 || got.Chances[0].Min != 1 {
			t.Errorf("%s: %s", value, timeless(t, got))
		}
	}
}
