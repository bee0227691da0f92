//go:build unix

package main

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

func process(t *testing.T, line string) *exec.Cmd {
	program, err := os.Executable()
	must(t, err)
	t.Setenv(asCommand, "1")
	return exec.CommandContext(t.Context(), program, strings.Fields(line)...)
}

// startReading starts an endless check, and returns once that has opened its graph, a pipe.
func startReading(t *testing.T) (check *exec.Cmd, graph *os.File, stdout *bytes.Buffer) {
	pipe := filepath.Join(t.TempDir(), "graph")
	must(t, syscall.Mkfifo(pipe, 0o600))
	check = process(t, "check alg1 --ids 0 --property single-leader --json --graph "+pipe)
	stdout = new(bytes.Buffer)
	check.Stdout = stdout
	must(t, check.Start())
	graph, err := os.OpenFile(pipe, os.O_WRONLY, 0)
	must(t, err)
	return check, graph, stdout
}

func TestSignalIsInconclusive(t *testing.T) {
	for _, signal := range []os.Signal{os.Interrupt, syscall.SIGTERM} {
		check, graph, stdout := startReading(t)
		must(t, check.Process.Signal(signal))
		_, err := graph.WriteString("0 0\n")
		must(t, err)
		must(t, graph.Close())
		err = check.Wait()
		if check.ProcessState.ExitCode() != 3 {
			t.Errorf("%v gives %v", signal, err)
		}
		wantParts(t, "the result", stdout.String(), `"inconclusive"`, `"interrupt"`)
	}
}

func TestSecondSignalKills(t *testing.T) {
	check, graph, _ := startReading(t)
	go func() {
		for check.Process.Signal(os.Interrupt) == nil {
			time.Sleep(50 * time.Millisecond)
		}
	}()
	err := check.Wait()
	if check.ProcessState.ExitCode() != 130 {
		t.Errorf("got %v", err)
	}
	must(t, graph.Close())
}

func TestClosedStandardOutputIsAnErrorButLosesNoReport(t *testing.T) {
	t.Chdir(t.TempDir())
	reader, writer, err := os.Pipe()
	must(t, err)
	must(t, reader.Close())
	for _, line := range []string{"check alg2 --ids 2,1 --junit report.xml", "list", "--version"} {
		var stderr bytes.Buffer
		command := process(t, line)
		command.Stdout = writer
		command.Stderr = &stderr
		err := command.Run()
		if command.ProcessState.ExitCode() != exitError {
			t.Errorf("cocheck %s: %v", line, err)
		}
		wantParts(t, line, stderr.String(), "cannot write to standard output")
	}
	must(t, writer.Close())
	wantParts(t, "report.xml", read(t, "report.xml"), "quiescence")
}

func TestShellsComplete(t *testing.T) {
	for shell, script := range map[string]string{
		"bash": `eval "$(cocheck completion bash)"; COMP_LINE='cocheck check term' COMP_POINT=18; ` +
			`__start_cocheck 2>/dev/null; echo "${COMPREPLY[@]}"`,
		"zsh": `compdef() { :; }; _describe() { echo $completions; }; source <(cocheck completion zsh); ` +
			`words=(cocheck check term) CURRENT=3; _cocheck`,
		"fish": `cocheck completion fish | source; complete -C 'cocheck check term'`,
	} {
		t.Run(shell, func(t *testing.T) {
			if _, err := exec.LookPath(shell); err != nil {
				t.Skip(err)
			}
			home := t.TempDir()
			must(t, os.Symlink(process(t, "").Path, filepath.Join(home, "cocheck")))
			t.Setenv("PATH", home+":"+os.Getenv("PATH"))
			t.Setenv("HOME", home)
			output, err := exec.Command(shell, "-c", script).CombinedOutput()
			if err != nil || string(output) != "terminating\n" {
				t.Errorf("got %q, %v", output, err)
			}
		})
	}
}
