//go:build unix

package main

import (
	"bufio"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestExploreOpensATraceInTheBrowserAndEndsOnInterrupt(t *testing.T) {
	folder := t.TempDir()
	trace, browser := filepath.Join(folder, "bug.json"), filepath.Join(folder, "browser")
	if check := process(t, "check terminating --ids 1,1,2 --trace "+trace); check.Run() == nil {
		t.Fatal("there is no counterexample")
	}
	// The stand-in for a browser fails unless it is given an address, and the command then says so.
	must(t, os.WriteFile(browser, []byte("#!/bin/sh\ncase $1 in http://127.0.0.1:*) exit 7;; esac\n"), 0o700))
	t.Setenv("BROWSER", browser)

	explore := process(t, "explore "+trace)
	stdout, err := explore.StdoutPipe()
	must(t, err)
	stderr, err := explore.StderrPipe()
	must(t, err)
	must(t, explore.Start())
	address, err := bufio.NewReader(stdout).ReadString('\n')
	must(t, err)
	response, err := http.Get(strings.TrimSpace(address) + "state")
	must(t, err)
	state, err := io.ReadAll(response.Body)
	must(t, err)
	must(t, response.Body.Close())
	wantParts(t, "the state", string(state), `"time":4`, "single-leader is violated")
	for notes := bufio.NewScanner(stderr); !strings.Contains(notes.Text(), "cannot start a browser (exit status 7)"); {
		if !notes.Scan() {
			t.Fatal("the browser was not started")
		}
	}
	must(t, explore.Process.Signal(os.Interrupt))
	must(t, explore.Wait())
}

func TestExploreRefusesBadInputBeforeItListens(t *testing.T) {
	folder := t.TempDir()
	schedule := filepath.Join(folder, "schedule.txt")
	trace := filepath.Join("..", "..", "results", "testdata", "format1", "trace.json")
	must(t, os.WriteFile(schedule, []byte("1 0\n"), 0o600))
	for line, complaint := range map[string]string{
		"terminatin --ids 1,2":               `did you mean "terminating"`,
		"terminating":                        "--ids",
		"terminating --ids 1,2 --port 70000": "--port",
		schedule:                             "is a schedule",
		trace + " --ids 1,2":                 "has its own instance",
	} {
		explore := process(t, "explore "+line+" --no-open")
		output, _ := explore.CombinedOutput()
		wantParts(t, line, string(output), complaint)
		if explore.ProcessState.ExitCode() != 2 {
			t.Errorf("%s exits with %d", line, explore.ProcessState.ExitCode())
		}
	}
}
