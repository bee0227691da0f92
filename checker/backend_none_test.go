//go:build cocheck_nostore

package checker_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/cocheck/cocheck/algorithms"
	"github.com/cocheck/cocheck/checker"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

func TestBuildWithoutAStoreChecksInMemoryAndRefusesAStore(t *testing.T) {
	algorithm := algorithms.Terminating()
	instance := model.Instance{IDs: []int{3, 1, 2}}
	check, err := checker.Check(t.Context(), algorithm, instance, checker.Options{})
	if err != nil || check.Verdict != results.Holds {
		t.Fatalf("in memory: %+v, %v", check, err)
	}

	options := checker.Options{Store: filepath.Join(t.TempDir(), "store")}
	_, checkErr := checker.Check(t.Context(), algorithm, instance, options)
	_, sweepErr := checker.Sweep(t.Context(), algorithm, checker.Bounds{MinNodes: 1, MaxNodes: 2, MaxID: 2}, options)
	for _, err := range []error{checkErr, sweepErr} {
		if err == nil || !strings.Contains(err.Error(), "leave out Store, or build the program without the tag") {
			t.Errorf("with a store: %v", err)
		}
	}
	_, err = os.Stat(options.Store)
	if err == nil {
		t.Error("the folder was made")
	}
}
