//go:build unix

package slurm

import (
	"context"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/cocheck/cocheck/algorithms"
	"github.com/cocheck/cocheck/checker"
	"github.com/cocheck/cocheck/results"
)

func TestArrayGivesTheUnsplitResultAndIsNotRunTwice(t *testing.T) {
	c := newCluster(t)
	c.Sbatch = []string{"--partition=short -t 5"}
	c.wantUnsplitResult()
	c.wantUnsplitResult()
	c.wantArrays("1-4")
	if got := c.arguments()[:3]; !slices.Equal(got, []string{"--partition=short", "-t", "5"}) {
		t.Errorf("sbatch got %q", got)
	}
}

func TestOnlyTasksWithoutAResultAreNamedAndResubmitted(t *testing.T) {
	c := newCluster(t, "", "7 1 FAILED,7 3 CANCELLED,6 3 TIMEOUT,7 N/A CANCELLED")
	fates := map[string]string{"FATE_1": "fail", "FATE_3": "interrupt", "FATE_4": "edit"}
	for name, fate := range fates {
		t.Setenv(name, fate)
	}
	c.wantError("3 of 4 shards", "shard 1/4 (task 7_1, FAILED)", "the disk is full",
		"shard 3/4 (task 7_3, CANCELLED): it was cancelled", "shard 4/4: it ran a sweep that differs")
	for name := range fates {
		t.Setenv(name, "")
	}
	c.wantUnsplitResult()
	c.wantArrays("1-4", "1,3-4")
}

func TestTimedOutShardIsInconclusiveAndTriedAgain(t *testing.T) {
	c := newCluster(t)
	t.Setenv("FATE_2", "timeout")
	if sweep, err := c.sweep(); err != nil || sweep.Stop != results.StopTimeout {
		t.Fatalf("got %+v, %v; want a timeout", sweep, err)
	}
	t.Setenv("FATE_2", "")
	c.wantUnsplitResult()
	c.wantArrays("1-4", "2")
}

func TestDamagedAndMisplacedResultsAreNotReused(t *testing.T) {
	c := newCluster(t)
	c.Dir = "work"
	c.wantUnsplitResult()
	c.must(os.Truncate("work/shard-1.json", 100))
	c.must(os.Rename("work/shard-2.json", "work/shard-3.json"))
	c.wantUnsplitResult()
	c.wantArrays("1-4", "1-3")
}

func TestActiveTasksAreAwaitedAndNotSubmittedAgain(t *testing.T) {
	c := newCluster(t, "5 2 RUNNING,6 2 CANCELLED,5 3 PENDING", "busy", "5 2 COMPLETING", "5 2 NODE_FAIL")
	t.Setenv("SQUEUE_STATES", "PENDING")
	c.wantError("2 of 4 shards", "shard 2/4 (task 5_2, NODE_FAIL)", "never started")
	c.wantArrays("1,4")
}

func TestInterruptLeavesTasksRunningAndIsInconclusive(t *testing.T) {
	c := newCluster(t, "5 1 RUNNING", "5 1 RUNNING")
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	waiting := options
	waiting.Progress = func(p checker.Progress) {
		if p.Done == 3 && p.Total == 4 {
			cancel()
		}
	}
	sweep, err := Sweep(ctx, algorithms.Terminating(), bounds, waiting, c.Array)
	if err != nil || sweep.Verdict != results.Inconclusive || !strings.Contains(c.notes[len(c.notes)-1], "scancel") {
		t.Errorf("got %+v, %v, with the notes %q", sweep, err, c.notes)
	}
}

func TestEachTaskGetsItsOwnStore(t *testing.T) {
	c := newCluster(t)
	c.Dir = "work"
	stored := options
	stored.Store = "my store"
	_, err := Sweep(t.Context(), algorithms.Terminating(), bounds, stored, c.Array)
	c.must(err)
	log, err := os.ReadFile("work/shard-3.log")
	if err != nil || !strings.Contains(string(log), "--store=my store/shard-3 ") {
		t.Errorf("the task logged %q, %v", log, err)
	}
}

func TestFoldersBelongToOneSweep(t *testing.T) {
	c := newCluster(t)
	c.wantUnsplitResult()
	c.Tasks = 2
	c.wantUnsplitResult()
	c.Dir = "work"
	c.wantUnsplitResult()
	c.wantArrays("1-4", "1-2", "1-2")

	edited := algorithms.Terminating()
	edited.Revision = "edited"
	_, err := Sweep(t.Context(), edited, bounds, options, c.Array)
	if err == nil || !strings.Contains(err.Error(), "script text") {
		t.Errorf("an edited algorithm gives %v", err)
	}
	c.Tasks = 3
	c.wantError("differs in its number of shards")
	c.Dir = "."
	c.wantError("holds other files")
}

func TestRefusals(t *testing.T) {
	c := newCluster(t)
	empty := checker.Bounds{MinNodes: 4, MaxNodes: 4, MaxID: 3}
	if _, err := Sweep(t.Context(), algorithms.Terminating(), empty, options, c.Array); err == nil {
		t.Error("an empty sweep is accepted")
	}
	c.wantArrays()
	c.Sbatch = []string{"--partition=none"}
	c.wantError("sbatch failed", "invalid partition")
	t.Setenv("PATH", "")
	c.wantError("squeue is not on the PATH")
}

func TestSiteOptions(t *testing.T) {
	got, err := siteOptions([]string{
		"-p short --mem=4G", `--comment="a -b"`, "--account my lab", "--exclusive", "--time", "5",
	})
	want := []string{"-p", "short", "--mem=4G", "--comment=a -b", "--account", "my lab", "--exclusive", "--time", "5"}
	if err != nil || !slices.Equal(got, want) {
		t.Errorf("got %q, %v; want %q", got, err, want)
	}
	for _, refused := range []string{
		"partition=short", "--array=1-2", "-J mine", "-M other", "--clusters=other", "-t 5 --wrap ls",
	} {
		if got, err := siteOptions([]string{refused}); err == nil {
			t.Errorf("%q gives %q", refused, got)
		}
	}
}

func FuzzSiteOptions(f *testing.F) {
	for _, seed := range []string{"-p short", `--comment="a b" c`, "x", `'`, `-t "" ''`} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, entry string) {
		arguments, _ := siteOptions([]string{entry})
		for i, argument := range arguments {
			if !strings.HasPrefix(argument, "-") && (i == 0 || !strings.HasPrefix(arguments[i-1], "-")) {
				t.Errorf("%q gives %q, in which sbatch would find a script", entry, arguments)
			}
		}
	})
}
