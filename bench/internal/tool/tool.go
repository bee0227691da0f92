// Package tool builds the cocheck command and runs it, for the programs that measure it.
package tool

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"time"
)

// Build compiles the command into a folder. The working folder must be the repository's root.
func Build(dir string) (binary string, err error) {
	binary = filepath.Join(dir, "cocheck.exe")
	if output, err := exec.Command("go", "build", "-o", binary, "./cmd/cocheck").CombinedOutput(); err != nil {
		return "", fmt.Errorf("cannot build cocheck; run this from the repository's root: %w\n%s", err, output)
	}
	return binary, nil
}

// A Run is one finished process.
type Run struct {
	Output  []byte
	Seconds float64
	Process *os.ProcessState
}

// Execute runs a command to its end. Exit codes up to highestExit are no error.
func Execute(highestExit int, dir string, command ...string) (Run, error) {
	var output, messages bytes.Buffer
	process := exec.Command(command[0], command[1:]...)
	process.Dir = dir
	process.Stdout = &output
	process.Stderr = &messages
	began := time.Now()
	err := process.Run()
	run := Run{output.Bytes(), time.Since(began).Seconds(), process.ProcessState}
	if exit, ok := errors.AsType[*exec.ExitError](err); ok && exit.ExitCode() > 0 && exit.ExitCode() <= highestExit {
		err = nil
	}
	if err != nil {
		err = fmt.Errorf("%s: %w\n%s%s", strings.Join(command, " "), err, &output, &messages)
	}
	return run, err
}

// Ask runs cocheck with the words of a line and --json, and decodes its result.
func Ask[Result any](binary, line string) (result Result, run Run, err error) {
	const inconclusive = 3
	command := append([]string{binary}, strings.Fields(line)...)
	run, err = Execute(inconclusive, "", append(command, "--json")...)
	if err != nil {
		return result, run, err
	}
	if err := json.Unmarshal(run.Output, &result); err != nil {
		return result, run, fmt.Errorf("cocheck %s gave no result (%s): %w", line, run.Process, err)
	}
	return result, run, nil
}

// Hardware describes the machine in a few words.
func Hardware() string {
	processor := runtime.GOARCH
	info, _ := os.ReadFile("/proc/cpuinfo") // Elsewhere the architecture has to do.
	if _, rest, found := strings.Cut(string(info), "model name\t: "); found {
		processor, _, _ = strings.Cut(rest, "\n")
	}
	return fmt.Sprintf("%d cores (%s), %s, %s", runtime.NumCPU(), processor, runtime.GOOS, runtime.Version())
}

// Commas writes a list as the flags take it.
func Commas[Item int | ~string](items []Item) string {
	return strings.ReplaceAll(strings.Trim(fmt.Sprint(items), "[]"), " ", ",")
}
