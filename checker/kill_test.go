package checker

import (
	"bytes"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/cocheck/cocheck/internal/testlength"
)

// TestKillsLoseNothing kills the real binary at random moments, and resumes it with any number of workers. All of
// the result but its time must then be that of an undisturbed run without a store, wherever the moments fall.
func TestKillsLoseNothing(t *testing.T) {
	if testing.Short() {
		t.Skip("it builds and runs the binary")
	}
	t.Parallel()
	program := buildKillableProgram(t)
	cases := []struct {
		command string
		// The levels of bfs get so little memory that they go to disk. A diagram cannot go there, so a sweep that
		// may use one gets enough: equal results are promised only if no limit is met.
		memory string
	}{
		{"check orienting --ids 3,1,4,6,5,2 --flips 010011 --method bfs", "4MiB"},
		{"sweep terminating --nodes 1-5 --max-id 6 --duplicates --keep-going --method bfs", "4MiB"},
		{"check orienting --ids 3,1,6,6,5,2 --flips 010111 --method bfs", "4MiB"},
		// Here a diagram has to fit too, which works out the range of pulses.
		{"check carousel.star --ids 1,1,1,1,1,1,1,1,1 --property single-leader --method bfs", "12MiB"},
		{"sweep terminating --nodes 1-6 --max-id 6 --duplicates --keep-going", "1GiB"},
	}
	for i, c := range cases[:testlength.Cases(2, len(cases))] {
		t.Run(c.command, func(t *testing.T) {
			t.Parallel()
			arguments := append(strings.Fields(c.command), "--json")
			want, _ := program.run(t, arguments, neverKill)
			if !strings.Contains(want, `"verdict"`) {
				t.Fatalf("the undisturbed run gives %q", want)
			}
			random := rand.New(rand.NewPCG(uint64(i), 0))
			program.killAndResume(t, append(arguments, "--memory", c.memory), random, want)
		})
	}
}

const neverKill = time.Hour

// A killableProgram is the cocheck binary, in a folder that also has carousel.star.
type killableProgram struct{ dir, binary string }

func buildKillableProgram(t *testing.T) killableProgram {
	dir := t.TempDir()
	binary := filepath.Join(dir, "cocheck.exe")
	output, err := exec.Command("go", "build", "-o", binary, "../cmd/cocheck").CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	if err := os.WriteFile(filepath.Join(dir, "carousel.star"), []byte(carousel), 0o600); err != nil {
		t.Fatal(err)
	}
	return killableProgram{dir, binary}
}

// killAndResume runs a command with a store until it has been killed often enough and has then finished. Each time
// that it finishes sooner, its result is compared too, and it starts again with an empty store.
func (p killableProgram) killAndResume(t *testing.T, arguments []string, random *rand.Rand, want string) {
	killsWanted := testlength.Cases(3, 25)
	store := t.TempDir()
	longestLife := 600 * time.Millisecond
	for kills := 0; ; {
		life := neverKill
		if kills < killsWanted {
			life = time.Duration(random.Int64N(int64(longestLife)))
		}
		workers := strconv.Itoa(1 + random.IntN(3))
		got, killed := p.run(t, slices.Concat(arguments, []string{"--store", store, "--workers", workers}), life)
		if killed {
			kills++
			continue
		}
		if got != want {
			t.Fatalf("after %d kills: got %s, want %s", kills, got, want)
		}
		if kills == killsWanted {
			return
		}
		store = t.TempDir()
		longestLife = longestLife * 3 / 4
	}
}

// run kills the program if it outlives the given time. It returns the output without its figure for the time.
func (p killableProgram) run(t *testing.T, arguments []string, life time.Duration) (result string, killed bool) {
	var output, messages bytes.Buffer
	command := exec.Command(p.binary, arguments...)
	command.Dir = p.dir
	command.Stdout = &output
	command.Stderr = &messages
	if err := command.Start(); err != nil {
		t.Fatal(err)
	}
	timer := time.AfterFunc(life, func() { _ = command.Process.Kill() })
	_ = command.Wait() // A kill and a violation are both errors here, and both are expected.
	killed = !timer.Stop()
	if command.ProcessState.ExitCode() == 2 {
		t.Fatalf("%v: %s", arguments, &messages)
	}
	return secondsField.ReplaceAllString(output.String(), ""), killed
}
