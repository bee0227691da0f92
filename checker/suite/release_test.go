package suite_test

import (
	"testing"

	"github.com/cocheck/cocheck/algorithms"
	"github.com/cocheck/cocheck/checker/suite"
	"github.com/cocheck/cocheck/results"
)

// The file has the keys that release 1.1 added, and passed under that release. Never rewrite it.
func TestAFileOfRelease11StillPasses(t *testing.T) {
	s, err := suite.Read("testdata/release-1.1/cocheck.toml", algorithms.Load)
	if err != nil {
		t.Fatal(err)
	}
	report, err := s.Run(t.Context(), nil)
	if err != nil || report.Verdict != results.Holds || len(report.Cases) != 4 {
		t.Errorf("got %+v, %v", report, err)
	}
}
