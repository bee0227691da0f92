package checker

import (
	"flag"
	"runtime/debug"
	"testing"
)

// TestMain has garbage collected less often. The random tests allocate much and keep little, so at the default pace
// the collector runs nearly all the time. Benchmarks keep the pace that users have.
func TestMain(m *testing.M) {
	flag.Parse()
	if flag.Lookup("test.bench").Value.String() == "" {
		debug.SetGCPercent(400)
	}
	m.Run()
}
