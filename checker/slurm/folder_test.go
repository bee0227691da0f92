//go:build unix

package slurm

import (
	"context"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/cocheck/cocheck/algorithms"
	"github.com/cocheck/cocheck/checker"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/properties"
	"github.com/cocheck/cocheck/results"
)

// inFixtures starts in a copy of testdata, whose folders the first release wrote.
func inFixtures(t *testing.T, dir string) *cluster {
	fixtures, err := filepath.Abs("testdata")
	c := newCluster(t)
	c.must(err)
	c.must(os.CopyFS(".", os.DirFS(fixtures)))
	c.Dir = dir
	c.Tasks = 2
	return c
}

func (c *cluster) sweepScript(path string, options checker.Options) (sweep *results.Sweep, err error) {
	c.Setenv("FAKE_SCRIPT", path)
	algorithm, err := algorithms.Load(path, nil)
	c.must(err)
	c.simulate(func(ctx context.Context) { sweep, err = Sweep(ctx, algorithm, scriptBounds, options, c.Array) })
	return sweep, err
}

func TestFolderOfFormat1StillOpens(t *testing.T) {
	c := inFixtures(t, "format-1")
	c.wantUnsplitResult()
	c.wantArrays()
}

func TestShardsThatJoinThoseOfTheFirstReleaseAreDealtClasses(t *testing.T) {
	c := inFixtures(t, "format-1")
	c.must(os.Remove(filepath.Join(c.Dir, "shard-2.json")))
	c.wantUnsplitResult()
	c.wantArrays("2")
	log, err := os.ReadFile(filepath.Join(c.Dir, "shard-2.log"))
	if err != nil || !strings.Contains(string(log), "--method=bfs") {
		t.Errorf("the task ran with %s, %v", log, err)
	}
}

func TestWrongPassesOfTheFirstReleaseAreRunAgain(t *testing.T) {
	for _, name := range []string{"starve", "ligature"} {
		t.Run(name, func(t *testing.T) {
			c := inFixtures(t, "format-1-"+name)
			if old, err := (&folder{path: c.Dir}).read(1); err != nil || old.Verdict != results.Holds {
				t.Fatalf("the fixture has %+v, %v", old, err)
			}
			for range 2 {
				sweep, err := c.sweepScript(name+".star", checker.Options{})
				if err != nil || sweep.Verdict != results.Violated {
					t.Errorf("got %+v, %v", sweep, err)
				}
			}
			c.wantArrays("1-2")
			c.wantNoteOnce("2 of 2 shards are run again")
		})
	}
}

func TestWhichBuiltInShardsOfTheFirstReleaseAreKept(t *testing.T) {
	cached := properties.SingleLeader()
	cached.Suspect = nil
	cached.ReadsStatusOnly = true
	for name, change := range map[string]func(*folder, *results.Sweep){
		"none":              func(*folder, *results.Sweep) {},
		"a Go algorithm":    func(_ *folder, s *results.Sweep) { s.Algorithm.Name = "mine" },
		"a revision":        func(_ *folder, s *results.Sweep) { s.Algorithm.Revision = "2" },
		"the ID 0":          func(_ *folder, s *results.Sweep) { s.Scope.MinID = 0 },
		"an undecided one":  func(_ *folder, s *results.Sweep) { s.Undecided = &results.Check{} },
		"a cached property": func(f *folder, _ *results.Sweep) { f.properties = []model.Property{cached} },
	} {
		work := &folder{path: "testdata/format-1"}
		shard, err := work.read(1)
		if err != nil {
			t.Fatal(err)
		}
		change(work, shard)
		want := name != "none"
		if got := shard.IsOutdated(work.properties); got != want {
			t.Errorf("with %s changed, outdated is %v", name, got)
		}
	}
}

func TestAWrongPassIsNotTakenFromATaskThatIsStillActive(t *testing.T) {
	c := inFixtures(t, "format-1-starve")
	c.answer("5 1 RUNNING", "5 1 COMPLETED")
	_, err := c.sweepScript("starve.star", checker.Options{})
	if err == nil || !strings.Contains(err.Error(), errOutdated.Error()) {
		t.Errorf("got %v", err)
	}
}

func TestStrictnessIsThatOfTheLatestRun(t *testing.T) {
	c := newCluster(t)
	const script = "claims = ['termination']\ndef node():\n    return 1\ndef helper(net):\n    return True\n"
	c.must(os.WriteFile("unused.star", []byte(script), 0o666))
	for strict, want := range map[bool]results.Verdict{false: results.Holds, true: results.Inconclusive} {
		sweep, err := c.sweepScript("unused.star", checker.Options{Strict: strict})
		if err != nil || sweep.Verdict != want {
			t.Errorf("strict %v: got %+v, %v", strict, sweep, err)
		}
	}
	c.wantArrays("1-4")
}

// FuzzFolder checks that a folder is refused by name or gives only results of its own sweep.
func FuzzFolder(f *testing.F) {
	var seeds [2]string
	for i, name := range []string{manifestName, "shard-1.json"} {
		content, err := os.ReadFile(filepath.Join("testdata/format-1", name))
		if err != nil {
			f.Fatal(err)
		}
		seeds[i] = string(content)
	}
	f.Add(seeds[0], seeds[1], `{"format":1,"clusters":"far"}`)
	f.Add(seeds[0], "", "null")
	f.Add(`{"format":2}`, "{}", "")
	unstarted, err := unstartedSweep(algorithms.Terminating(), bounds, options)
	if err != nil {
		f.Fatal(err)
	}
	f.Fuzz(func(t *testing.T, manifest, shard, destination string) {
		dir := t.TempDir()
		files := map[string]string{manifestName: manifest, "shard-1.json": shard, destinationName: destination}
		for name, content := range files {
			if err := os.WriteFile(filepath.Join(dir, name), []byte(content), 0o666); err != nil {
				t.Fatal(err)
			}
		}
		work, err := openFolder(dir, describe(unstarted, 2))
		if err != nil {
			if !strings.Contains(err.Error(), dir) {
				t.Errorf("got %v", err)
			}
			return
		}
		work.lastClusters()
		sweep, err := work.result(1)
		wantShard := results.Shard{Index: 1, Count: 2}
		if err == nil && (*sweep.Shard != wantShard || sweep.Algorithm.Name != "terminating") {
			t.Errorf("accepted %+v", sweep)
		}
	})
}
