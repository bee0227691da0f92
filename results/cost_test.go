package results_test

import (
	"encoding/xml"
	"io"
	"strings"
	"testing"

	"github.com/cocheck/cocheck/results"
)

func TestTheCostIsWrittenInEveryFormat(t *testing.T) {
	sweep := fixture(t, "sweep-cost").(*results.Sweep)
	written := func(write func(io.Writer, *results.Sweep) error) string {
		var text strings.Builder
		if err := write(&text, sweep); err != nil {
			t.Fatal(err)
		}
		if write(io.Discard, &results.Sweep{}) == nil {
			t.Error("a sweep without a cost was plotted")
		}
		return text.String()
	}
	const rows = "nodes,min,max,bound,note\n1,1,2,4,\n2,2,4,4,\n3,,,4,unbounded\n4,,,4,not worked out\n"
	if got := written(results.WriteCostCSV); got != rows {
		t.Errorf("got %q", got)
	}
	if got := written(results.WriteCostTeX); !strings.Contains(got, "coordinates { (1,2) (2,4) }") {
		t.Errorf("the most pulses are not in\n%s", got)
	}
	var picture struct {
		Dots []struct{} `xml:"circle"`
	}
	// One of the dots is in the legend.
	if err := xml.Unmarshal([]byte(written(results.WriteCostSVG)), &picture); err != nil || len(picture.Dots) != 3 {
		t.Errorf("got %d dots, %v", len(picture.Dots), err)
	}
}
