package results_test

import (
	"strings"
	"testing"

	"github.com/cocheck/cocheck/results"
)

func TestAReportSaysHowToGetWhatIsLeftOut(t *testing.T) {
	for cure, check := range map[string]results.Check{
		"add --stats full":                  {LeftOut: true},
		"run it again without an interrupt": {FiguresStop: results.StopInterrupt},
		"raise --timeout":                   {FiguresStop: results.StopTimeout},
		"raise --memory":                    {FiguresStop: results.StopMemory},
		"use --method auto":                 {},
	} {
		partial := fixture(t, "check-holds").(*results.Check)
		partial.Partial = true
		partial.LeftOut = check.LeftOut
		partial.FiguresStop = check.FiguresStop
		got := written(t, writePlain, results.Result(partial))
		want := "left out the number of all states, the transitions and the depth: " + cure
		if !strings.Contains(strings.Join(strings.Fields(got), " "), want) {
			t.Errorf("%q is not in\n%s", want, got)
		}
	}
}
