//go:build unix

package slurm

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/cocheck/cocheck/algorithms"
	"github.com/cocheck/cocheck/checker"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

func TestBuiltInShardsOfRelease11AreKept(t *testing.T) {
	c := inFixtures(t, "release-1.1-built-in")
	c.wantUnsplitResult()
	c.wantArrays()
	c.must(os.Remove(filepath.Join(c.Dir, "shard-2.json")))
	c.wantUnsplitResult()
	c.wantArrays("2")
}

func TestWrongPassesOfRelease11AreRunAgain(t *testing.T) {
	c := inFixtures(t, "release-1.1-set")
	old, err := (&folder{path: c.Dir}).read(1)
	if err != nil || old.Verdict != results.Holds {
		t.Fatalf("the fixture has %+v, %v", old, err)
	}
	for range 2 {
		sweep, err := c.sweepScript("set_in_place.star", checker.Options{})
		if err != nil || sweep.Verdict != results.Violated {
			t.Errorf("got %+v, %v", sweep, err)
		}
	}
	c.wantArrays("1-2")
	c.wantNoteOnce("2 of 2 shards are run again")
}

// Release 1.1 did not see that this script reads an ID, and let one assignment stand for all.
func TestAFolderOpensAlthoughRelease11InferredAnotherScope(t *testing.T) {
	c := inFixtures(t, "release-1.1-id-read")
	algorithm, err := algorithms.Load("id_read.star", nil)
	c.must(err)
	open := func(maxID int) (*folder, error) {
		paths := checker.Bounds{Graph: []model.Edge{{0, 1}, {1, 2}}, Numberings: "all", MaxID: maxID}
		unstarted, err := unstartedSweep(algorithm, paths, checker.Options{})
		c.must(err)
		return openFolder(c.Dir, describe(unstarted, 2))
	}
	if _, err := open(5); err == nil {
		t.Error("the folder is taken for a sweep with other bounds")
	}
	work, err := open(4)
	c.must(err)
	if _, err := work.result(1); !errors.Is(err, errOutdated) {
		t.Errorf("got %v", err)
	}
}

func TestResultsOfLaterRulesAreNotReplaced(t *testing.T) {
	c := inFixtures(t, "release-1.1-built-in")
	path := filepath.Join(c.Dir, "shard-1.json")
	content, err := os.ReadFile(path)
	c.must(err)
	c.must(os.WriteFile(path, []byte(strings.Replace(string(content), "{", `{"rules": 1000,`, 1)), 0o666))
	c.wantError("shard-1.json", "upgrade cocheck")
	c.wantArrays()
}

func TestShardsThatKeptNumberingsApartAreRunAgainBesideOthers(t *testing.T) {
	c := inFixtures(t, "release-1.1-built-in")
	work := &folder{path: c.Dir, manifest: manifest{Tasks: 2}}
	if work.needsJoining() {
		t.Error("shards that agree are taken for mixed ones")
	}
	content, err := os.ReadFile(work.resultPath(2))
	c.must(err)
	joined := strings.Replace(string(content), "{", `{"joins_numberings": true,`, 1)
	c.must(os.WriteFile(work.resultPath(2), []byte(joined), 0o666))
	work.joins = work.needsJoining()
	if _, err := work.result(1); err == nil || !strings.Contains(err.Error(), "dealt out") {
		t.Errorf("got %v", err)
	}
}
