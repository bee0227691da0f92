package main

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/cocheck/cocheck/internal/testdisk"
	"github.com/cocheck/cocheck/internal/testlength"
)

const storedCheck = "check orienting --ids 3,1,4,5,2 --memory 4MiB --workers 3 --json --store "

// limited runs cocheck in a child process under a ulimit option such as "-n 12".
// If whileRunning is set, it is called once the process has started.
func limited(t *testing.T, ulimit, line string, whileRunning func(*os.Process)) (exit int, stderr string) {
	t.Helper()
	program, err := os.Executable()
	must(t, err)
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute) // This only keeps a hang from lasting.
	defer cancel()
	script := "ulimit " + ulimit + ` && exec "$0" "$@"`
	arguments := append([]string{"-c", script, program}, strings.Fields(line)...)
	command := exec.CommandContext(ctx, "sh", arguments...)
	command.Env = append(os.Environ(), asCommand+"=1")
	var messages bytes.Buffer
	command.Stderr = &messages
	must(t, command.Start())
	if whileRunning != nil {
		whileRunning(command.Process)
	}
	err = command.Wait()
	if ctx.Err() != nil {
		t.Fatalf("under ulimit %s, cocheck %s hangs: %v", ulimit, line, err)
	}
	return command.ProcessState.ExitCode(), messages.String()
}

// A limitTrial runs a check under one limit after another, and sees that each
// run either reaches its checkpoint or names the limit, and that the store resumes.
type limitTrial struct {
	*testing.T
	// root holds the stores, and cause is what a failure must say.
	root, cause    string
	failed, passed int
	want           outcome
}

func newLimitTrial(t *testing.T, root, cause string) *limitTrial {
	return &limitTrial{T: t, root: root, cause: cause, want: cocheck(t, 0, storedCheck+t.TempDir())}
}

// try runs in a new store and in one that has a checkpoint. Impose sets a limit
// that is not a ulimit, and returns the function that lifts it.
func (l *limitTrial) try(ulimit string, impose func() (lift func())) {
	l.Helper()
	for _, resumed := range []bool{false, true} {
		store := filepath.Join(l.root, "store")
		if resumed {
			cocheck(l.T, 3, storedCheck+store+" --max-states 5000")
		}
		lift := impose()
		exit, stderr := limited(l.T, ulimit, storedCheck+store+" --max-states 20000", nil)
		lift()
		failsWith := func(cause, detail string) bool {
			return exit == exitError && strings.Contains(stderr, cause) && strings.Contains(stderr, detail)
		}
		switch {
		case exit == 3:
			l.passed++
		case failsWith(l.cause, "the same command resumes"):
			l.failed++
		case failsWith("fatal error: runtime:", "failed with 24"):
			// The Go runtime itself found no descriptor to start with.
		default:
			l.Errorf("ulimit %s: exit %d, with %.1000s", ulimit, exit, stderr)
		}
		if got := cocheck(l.T, 0, storedCheck+store); !reflect.DeepEqual(got.object(), l.want.object()) {
			l.Errorf("ulimit %s: the resumed check gives %s, want %s", ulimit, got.stdout, l.want.stdout)
		}
		must(l.T, os.RemoveAll(store))
	}
}

func (l *limitTrial) wantBothOutcomes() {
	l.Helper()
	if l.failed == 0 || l.passed == 0 {
		l.Errorf("%d runs failed and %d passed, so the limits miss the point at which the store begins to work",
			l.failed, l.passed)
	}
}

func onlyTheUlimit() (lift func()) { return func() {} }

func TestStoreUnderDescriptorLimits(t *testing.T) {
	trial := newLimitTrial(t, t.TempDir(), "too many open files; raise the limit with ulimit -n")
	stride := 3
	if testlength.Full() {
		stride = 1
	}
	for limit := 4; limit <= 22; limit += stride {
		trial.try(fmt.Sprint("-n ", limit), onlyTheUlimit)
	}
	trial.wantBothOutcomes()
}

func TestStoreUnderFileSizeLimits(t *testing.T) {
	trial := newLimitTrial(t, t.TempDir(), "file too large; raise the limit with ulimit -f")
	for _, blocks := range []int{0, 1, 8, 2048, 8192, 100_000} {
		trial.try(fmt.Sprint("-f ", blocks), onlyTheUlimit)
	}
	trial.wantBothOutcomes()
}

func tryDisk(trial *limitTrial, disk *testdisk.Disk, bytes, inodes int) {
	trial.Helper()
	trial.try("-c 0", func() func() {
		disk.Limit(bytes, inodes)
		return func() { disk.Limit(1<<30, 1000) }
	})
}

func TestStoreOnAFullDisk(t *testing.T) {
	disk := testdisk.New(t)
	trial := newLimitTrial(t, disk.Path, "free some space")
	for _, bytes := range []int{0, 1 << 20, 16<<20 + 8<<10, 17 << 20, 64 << 20} {
		tryDisk(trial, disk, bytes, 1000)
	}
	trial.wantBothOutcomes()
}

func TestStoreWithFewInodes(t *testing.T) {
	disk := testdisk.New(t)
	trial := newLimitTrial(t, disk.Path, "no space left on device; free some space or inodes")
	for inodes := range 12 {
		tryDisk(trial, disk, 1<<30, inodes)
	}
	trial.wantBothOutcomes()
}

func TestStoreUnderLimitsStillStops(t *testing.T) {
	const endless = "check orienting --ids 3,1,4,8,7,5,2,6,10,9,12,11 --workers 2 --store "
	for _, limit := range []string{"-n 12", "-n 13", "-n 14", "-n 15", "-n 32"} {
		stopped := func(how string, exit int, stderr string) {
			if exit != 3 && (exit != exitError || !strings.Contains(stderr, "too many open files")) {
				t.Errorf("ulimit %s and %s: exit %d, with %.1000s", limit, how, exit, stderr)
			}
		}
		exit, stderr := limited(t, limit, endless+t.TempDir()+" --timeout 50ms", nil)
		stopped("--timeout", exit, stderr)

		store := t.TempDir()
		exit, stderr = limited(t, limit, endless+store, func(process *os.Process) {
			// By the time that the store has a file, the process handles signals.
			for range 6000 {
				if files, _ := os.ReadDir(store); len(files) > 0 {
					break
				}
				time.Sleep(10 * time.Millisecond)
			}
			must(t, process.Signal(syscall.SIGTERM))
		})
		stopped("SIGTERM", exit, stderr)
	}
}
