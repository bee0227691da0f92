package main

import (
	"encoding/json"
	"regexp"
	"runtime"
	"strings"
	"testing"
)

func TestNoTextOfTheUsersIsACommandToGitHub(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("a file's name cannot have a colon")
	}
	t.Chdir(t.TempDir())
	t.Setenv("GITHUB_ACTIONS", "true")
	t.Setenv("GITHUB_STEP_SUMMARY", "")
	const script = "::stop-commands::##[error].star"
	write(t, script, `"""::stop-commands::##[error]"""
network = "graph"
claims = []
inputs = ["##[error]"]
K = "##[error]"
def node(input, degree):
    kept = ["##[error]", "::stop-commands::"]
    output("##[error]")
    send(0)
    wait()
    if degree == K:
        return kept
    fail("\n::stop-commands::##[error]")
def always_fine(net):
    """::stop-commands::##[error]"""
    return True
`)
	write(t, "##[error].dot", `graph { "##[error]" -- "::stop-commands::" -- "##[ERROR]" }`)
	write(t, "cocheck.toml", "[[sweep]]\nname = '::stop-commands::##[error]'\nalgorithm = './"+script+"'\n"+
		"graph = '##[error].dot'\n")
	const run = script + " --graph ##[error].dot --param K=##[error]"
	cocheck(t, 1, "sweep "+run+" --trace t.json")
	obeyed := regexp.MustCompile(`(?m).{0,60}(##\[|^\s*::stop).{0,40}`)
	for line, exit := range map[string]int{
		"sweep " + run: 1, "sweep " + run + " --json": 1, "hunt " + run: 1, "test": 1, "test --json": 1,
		"list " + script: 0, "list --json " + script: 0, "check ##[error] --ids 1": 2, "init ::stop##[error]": 0,
		"replay t.json": 1, "replay t.json --format html": 1, "replay t.json --format svg": 1,
		"replay t.json --format tikz": 1, "replay t.json --format itf": 1,
	} {
		got := cocheck(t, exit, line)
		if found := obeyed.FindString(got.stdout + "\n" + got.stderr); found != "" {
			t.Errorf("%s prints %s", line, found)
		}
	}
	var instance struct{ Names []string }
	got := cocheck(t, 1, "check "+run+` --inputs "##[error]","##[error]","##[error]" --json`)
	must(t, json.Unmarshal([]byte(got.field("instance")), &instance))
	if names := strings.Join(instance.Names, " "); names != "##[error] ::stop-commands:: ##[ERROR]" {
		t.Errorf("the names in JSON are %s", names)
	}
}
