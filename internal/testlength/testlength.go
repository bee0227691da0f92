// Package testlength says how long the random tests run. They are quick by default, so that go test ./... stays
// under two minutes, and have their full length if the environment variable COCHECK_FULL_TESTS is set, as in CI.
package testlength

import (
	"os"
	"testing"
)

// Full reports whether tests are to run at their full length. The flag -short overrules the environment.
func Full() bool {
	return os.Getenv("COCHECK_FULL_TESTS") != "" && !testing.Short()
}

// Cases returns how many random cases a test is to try. The quick cases should be the first of the full ones.
func Cases(quick, full int) int {
	if Full() {
		return full
	}
	return quick
}
