//go:build unix

package slurm

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/cocheck/cocheck/algorithms"
	"github.com/cocheck/cocheck/results"
)

// withLateShard finishes a sweep, and runs it again with the result of shard 2
// out of sight for a time. It returns how long the second run took.
func (c *cluster) withLateShard(delay time.Duration, answers ...string) (took time.Duration, err error) {
	c.Dir = "work"
	c.wantUnsplitResult()
	c.queries()
	c.must(os.Rename("work/shard-2.json", "hidden"))
	c.answer(answers...)
	c.simulate(func(ctx context.Context) {
		began := time.Now()
		defer time.AfterFunc(delay, func() { _ = os.Rename("hidden", "work/shard-2.json") }).Stop()
		_, err = Sweep(ctx, algorithms.Terminating(), bounds, options, c.Array)
		took = time.Since(began)
	})
	c.wantArrays("1-4")
	return took, err
}

func times(count int, answer string) []string { return slices.Repeat([]string{answer}, count) }

func TestSqueueIsAskedSeldomAndForOneUser(t *testing.T) {
	for runtime, mostQueries := range map[time.Duration]int{10 * time.Second: 3, 10 * time.Minute: 15} {
		c := newCluster(t)
		took, err := c.withLateShard(runtime, times(100, "5 2 RUNNING None")...)
		queries := c.queries()
		if err != nil || took > runtime+longestLook || len(queries) > mostQueries {
			t.Errorf("a task of %v is noticed after %v and %d queries: %v", runtime, took, len(queries), err)
		}
		if user := fmt.Sprintf("--user=%d ", os.Getuid()); !strings.Contains(queries[0], user) {
			t.Errorf("squeue got %s", queries[0])
		}
	}
}

func TestALateFileIsAwaitedUnlessItsTaskFailed(t *testing.T) {
	for _, c := range []struct {
		lastAnswer string
		delay      time.Duration
		found      bool
	}{
		{"5 2 COMPLETED None", 50 * time.Second, true},
		{"", 50 * time.Second, true}, // Slurm has purged the job.
		{"", time.Hour, false},
		{"5 2 FAILED NonZeroExitCode", 10 * time.Second, false},
	} {
		answers := append(times(1, "5 2 RUNNING"), times(10, c.lastAnswer)...)
		_, err := newCluster(t).withLateShard(c.delay, answers...)
		found := err == nil
		if found != c.found || err != nil && !strings.Contains(err.Error(), "1 of 4 shards have no result") {
			t.Errorf("%+v: got %v", c, err)
		}
	}
}

func TestAFailoverIsSatOutButNotALastingOutage(t *testing.T) {
	c := newCluster(t)
	// Ten failed polls span more than five minutes.
	answers := slices.Concat(times(1, "5 2 RUNNING"), times(10, "down"), times(10, "5 2 RUNNING"))
	_, err := c.withLateShard(8*time.Minute, answers...)
	c.must(err)
	c.wantNoteOnce("trying again")

	took, err := newCluster(t).withLateShard(time.Hour, append(times(1, "5 2 RUNNING"), times(100, "down")...)...)
	message := fmt.Sprint(err)
	explained := strings.Contains(message, "Unable to contact") && strings.Contains(message, "the tasks run on")
	if !explained || took < longestOutage {
		t.Errorf("after %v: got %v", took, err)
	}
}

func TestAnOutageAtSubmissionQueuesEachShardOnce(t *testing.T) {
	c := newCluster(t, times(8, "down")...)
	c.wantUnsplitResult()
	c.wantArrays("1-4")

	for mishap, attempts := range map[string][]string{"refuse": {"1-4", "1-4"}, "lose": {"1-4"}} {
		c = newCluster(t)
		c.must(os.WriteFile(filepath.Join(c.state, mishap), nil, 0o666))
		c.wantUnsplitResult()
		c.wantArrays(attempts...)
	}

	newCluster(t, times(100, "down")...).wantError("Unable to contact")
	newCluster(t, "busy").wantError("squeue failed")
}

func TestTheReasonForWaitingIsToldOnce(t *testing.T) {
	c := newCluster(t)
	_, err := c.withLateShard(3*time.Minute, slices.Concat(
		times(2, "5 2 PENDING JobHeldUser"),
		times(1, "5 2 PENDING PartitionTimeLimit"),
		times(20, "5 2 PENDING QOSMaxJobsPerUserLimit"),
	)...)
	c.must(err)
	for _, part := range []string{"scontrol release 5", "PartitionTimeLimit", "QOSMaxJobsPerUserLimit"} {
		c.wantNoteOnce(part)
	}
}

func TestTasksThatCanNeverStartAreAnError(t *testing.T) {
	for _, reason := range []string{
		"PartitionTimeLimit", "DependencyNeverSatisfied", "QOSMaxWallDurationPerJobLimit", "AssocMaxMemPerNode",
	} {
		c := newCluster(t, times(100, "5 2 PENDING "+reason+",5 3 PENDING "+reason)...)
		c.wantError("shards 2-3 of 4 can never start", reason, "scancel --name=cocheck-")
	}
}

func TestAShardThatHitALimitIsAwaitedUntilItsTaskEnds(t *testing.T) {
	c := newCluster(t, "", "7 2 COMPLETING", "7 2 COMPLETED")
	t.Setenv("FATE_2", "timeout")
	if sweep, err := c.sweep(); err != nil || sweep.Stop != results.StopTimeout || len(c.queries()) != 3 {
		t.Errorf("got %+v, %v", sweep, err)
	}
}

func TestBothCommandsGoToTheSameCluster(t *testing.T) {
	for _, variable := range []string{"SBATCH_CLUSTERS", "SLURM_CLUSTERS"} {
		c := newCluster(t, "CLUSTER: far,5 2 RUNNING None", "CLUSTER: far,5 2 FAILED None")
		t.Setenv(variable, "far")
		c.wantError("1 of 4 shards", "task 5_2, FAILED")
		c.wantArrays("1,3-4")

		// A later run without the variable still finds the task.
		t.Setenv(variable, "")
		c.answer("CLUSTER: far,6 2 RUNNING None", "CLUSTER: far,6 2 FAILED None")
		c.wantError("task 6_2, FAILED")
		c.wantArrays("1,3-4")
		for _, query := range append(c.queries(), strings.Join(c.arguments(), " ")) {
			if !strings.Contains(query, "--clusters=far ") {
				t.Errorf("under %s, a command got %s", variable, query)
			}
		}

		// Once nothing is active there, the local cluster is used.
		c.wantUnsplitResult()
		if queries := c.queries(); strings.Contains(queries[len(queries)-1], "--clusters") {
			t.Errorf("squeue got %q", queries)
		}
	}
}

func TestSettingsThatWouldMisleadAreKeptFromSbatch(t *testing.T) {
	c := newCluster(t)
	for _, name := range []string{"SBATCH_WAIT", "SBATCH_ERROR", "SLURM_MEM_PER_NODE"} {
		t.Setenv(name, "1000")
	}
	c.wantUnsplitResult()
}

func TestATaskWithoutOutputInstallsNoResult(t *testing.T) {
	c := newCluster(t)
	c.Dir = "work"
	t.Setenv("FATE_3", "crash")
	c.wantError("1 of 4 shards", "shard 3/4", "exited with 1 and wrote no result")
	if left, _ := filepath.Glob("work/shard-3.json*"); len(left) > 0 {
		t.Errorf("the task left %v", left)
	}
}

// FuzzQueue checks that no line can hide a task that is active.
func FuzzQueue(f *testing.F) {
	for _, seed := range []string{
		"CLUSTER: far",
		"9 2 CANCELLED None",
		"7 N/A CANCELLED",
		"8 2 PENDING ReqNodeNotAvail, UnavailableNodes:n[1-2]",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, lines string) {
		if tasks := parseQueue(lines + "\n5 2 RUNNING None\n" + lines); !tasks[2].active() {
			t.Errorf("got %v", tasks)
		}
	})
}
