//go:build unix

package slurm

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/synctest"

	"github.com/cocheck/cocheck/algorithms"
	"github.com/cocheck/cocheck/checker"
	"github.com/cocheck/cocheck/results"
)

// awkward must reach a task unchanged.
const awkward = "it's \"$HOME\" `false` 100%d;\n*"

var (
	bounds  = checker.Bounds{MinNodes: 1, MaxNodes: 3, MaxID: 3, Duplicates: true}
	options = checker.Options{KeepGoing: true, Workers: 1}
	// scriptBounds are those of the folders in testdata that are for scripts.
	scriptBounds = checker.Bounds{MinNodes: 1, MaxNodes: 1, MaxID: 2}
)

func TestMain(m *testing.M) {
	if os.Getenv("SLURM_ARRAY_TASK_ID") == "" || os.Getenv("FAKE_SLURM") == "" {
		os.Exit(m.Run())
	}
	if err := runTask(); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(2)
	}
}

// runTask stands in for cocheck sweep. FATE_<shard> makes it go wrong.
func runTask() error {
	task := bounds
	var shard results.Shard
	_, err := fmt.Sscanf(os.Args[len(os.Args)-1], "--shard=%d/%d", &shard.Index, &shard.Count)
	if err != nil || os.Args[1] != awkward {
		return fmt.Errorf("wrong arguments: %q", os.Args)
	}
	fmt.Fprintln(os.Stderr, os.Args[2:])
	fate := os.Getenv(fmt.Sprint("FATE_", shard.Index))
	if fate == "crash" {
		os.Exit(1)
	}
	task.Shard = &shard
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	algorithm := algorithms.Terminating()
	if script := os.Getenv("FAKE_SCRIPT"); script != "" {
		algorithm, err = algorithms.Load(script, nil)
		if err != nil {
			return err
		}
		task = scriptBounds
		task.Shard = &shard
		options.KeepGoing = false
	}
	switch fate {
	case "fail":
		return errors.New("the disk is full")
	case "interrupt":
		cancel()
	case "timeout":
		ctx, cancel = context.WithTimeout(ctx, 0)
		defer cancel()
	case "edit":
		algorithm.Revision = "edited"
	}
	sweep, err := checker.Sweep(ctx, algorithm, task, options)
	if err != nil {
		return err
	}
	return results.WriteJSON(os.Stdout, sweep)
}

// The fake sbatch runs its tasks before it answers. The answer is lost if the
// file lose exists, and the request too if the file refuse does.
const fakeSbatch = `#!/bin/sh
printf '%s\n' "$@" >>"$FAKE_SLURM/submitted"
[ -z "$SBATCH_WAIT$SBATCH_ERROR$SLURM_MEM_PER_NODE" ] || exit 1
if rm "$FAKE_SLURM/refuse" 2>/dev/null; then echo "Slurm backup controller in standby mode" >&2; exit 1; fi
for argument; do
	case $argument in
	--array=*) array=${argument#*=} ;;
	--output=*) logs=${argument#*=} ;;
	--partition=none) echo "invalid partition" >&2; exit 1 ;;
	esac
done
for range in $(echo "$array" | tr , ' '); do
	for task in $(seq "${range%-*}" "${range#*-}"); do
		log=$(printf '%s' "$logs" | sed "s/%a.log/$task.log/; s/%%/%/g")
		(cd / && SLURM_JOB_ID=7$task SLURM_ARRAY_TASK_ID=$task sh "$argument") >"$log" 2>&1
	done
done
if rm "$FAKE_SLURM/lose" 2>/dev/null; then echo "Socket timed out on send/recv operation" >&2; exit 1; fi
echo "7;cluster"
`

// The fake squeue gives the answers in the file queue, one for each call.
const fakeSqueue = `#!/bin/sh
echo "$@" >>"$FAKE_SLURM/asked"
[ -z "$SQUEUE_STATES$SLURM_CLUSTERS" ] || exit 0
answer=$(head -n 1 "$FAKE_SLURM/queue")
tail -n +2 "$FAKE_SLURM/queue" >"$FAKE_SLURM/rest" && mv "$FAKE_SLURM/rest" "$FAKE_SLURM/queue"
[ "$answer" != busy ] || exit 1
[ "$answer" != down ] || { echo "Unable to contact slurm controller (connect failure)" >&2; exit 1; }
echo "$answer" | tr , '\n'
`

// A cluster puts the fake sbatch and squeue on the PATH, and keeps their files in the folder state.
type cluster struct {
	*testing.T
	Array
	state string
	notes []string
}

func newCluster(t *testing.T, answers ...string) *cluster {
	c := &cluster{T: t, state: t.TempDir()}
	program, err := os.Executable()
	c.must(err)
	keepNote := func(note string) { c.notes = append(c.notes, note) }
	c.Array = Array{Tasks: 4, Command: []string{program, awkward}, Note: keepNote}
	for name, content := range map[string]string{"sbatch": fakeSbatch, "squeue": fakeSqueue, "submitted": ""} {
		c.must(os.WriteFile(filepath.Join(c.state, name), []byte(content), 0o777))
	}
	c.answer(answers...)
	t.Setenv("FAKE_SLURM", c.state)
	t.Setenv("SLURM_CLUSTERS", "")
	t.Setenv("SBATCH_CLUSTERS", "")
	t.Setenv("GORACE", "atexit_sleep_ms=0")
	t.Setenv("PATH", c.state+":"+os.Getenv("PATH"))
	work := filepath.Join(t.TempDir(), `Zoë's "$work" 5%`)
	c.must(os.Mkdir(work, 0o777))
	t.Chdir(work)
	return c
}

func (c *cluster) must(err error) {
	c.Helper()
	if err != nil {
		c.Fatal(err)
	}
}

func (c *cluster) answer(answers ...string) {
	c.must(os.WriteFile(filepath.Join(c.state, "queue"), []byte(strings.Join(answers, "\n")+"\n"), 0o666))
}

// simulate runs a test on a simulated clock, on which waiting takes no real time.
func (c *cluster) simulate(test func(ctx context.Context)) {
	synctest.Test(c.T, func(t *testing.T) { test(t.Context()) })
}

func (c *cluster) sweep() (sweep *results.Sweep, err error) {
	c.simulate(func(ctx context.Context) {
		sweep, err = Sweep(ctx, algorithms.Terminating(), bounds, options, c.Array)
	})
	return sweep, err
}

// queries returns the arguments of each squeue since the last call.
func (c *cluster) queries() []string {
	path := filepath.Join(c.state, "asked")
	content, err := os.ReadFile(path)
	c.must(errors.Join(err, os.Remove(path)))
	return slices.Collect(strings.Lines(string(content)))
}

func (c *cluster) wantNoteOnce(part string) {
	c.Helper()
	if count := strings.Count(strings.Join(c.notes, "\n"), part); count != 1 {
		c.Errorf("%q is in the notes %d times: %q", part, count, c.notes)
	}
}

func (c *cluster) arguments() []string {
	content, err := os.ReadFile(filepath.Join(c.state, "submitted"))
	c.must(err)
	return strings.Split(string(content), "\n")
}

func (c *cluster) wantArrays(want ...string) {
	c.Helper()
	var got []string
	for _, argument := range c.arguments() {
		if array, found := strings.CutPrefix(argument, "--array="); found {
			got = append(got, array)
		}
	}
	if !slices.Equal(got, want) {
		c.Errorf("the submitted arrays are %q, want %q", got, want)
	}
}

func (c *cluster) wantError(parts ...string) {
	c.Helper()
	_, err := c.sweep()
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) {
			c.Errorf("the error lacks %q: %v", part, err)
		}
	}
}

func (c *cluster) wantUnsplitResult() {
	c.Helper()
	got, err := c.sweep()
	c.must(err)
	want, err := checker.Sweep(c.Context(), algorithms.Terminating(), bounds, options)
	c.must(err)
	if got.Verdict != want.Verdict || got.Tally != want.Tally || !slices.Equal(got.Warnings, want.Warnings) {
		c.Errorf("got %s %+v %v, want %s %+v %v",
			got.Verdict, got.Tally, got.Warnings, want.Verdict, want.Tally, want.Warnings)
	}
}
