package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
)

const broken = "check election.star --ids 3,1,2 --param ABSORB=False "

func TestInitPassesAndNeverOverwrites(t *testing.T) {
	inStarter(t)
	cocheck(t, 0, "test").quietly()
	must(t, os.Remove("election.star"))
	write(t, "cocheck.toml", "mine")
	cocheck(t, 2, "init").says("cocheck.toml already exists")
	if _, err := os.Stat("election.star"); err == nil || read(t, "cocheck.toml") != "mine" {
		t.Error("a refused init changed the folder")
	}
	cocheck(t, 0, "init Zoë/新")
	cocheck(t, 0, "test Zoë/新 --json --workers 1").object()
}

func TestReportsAreWrittenButNeverOverInputs(t *testing.T) {
	inStarter(t)
	cocheck(t, 1, broken+"--trace bug.json --html bug.html --junit bug.xml")
	for _, name := range []string{"bug.json", "bug.html", "bug.xml"} {
		wantParts(t, name, read(t, name), "pulse-bound")
	}
	write(t, "sub/ring.txt", "0 1\n1 2\n2 0\n")
	write(t, "sub/main.star", "load('lib.star', 'run')\ndef node(id):\n    run()\n")
	write(t, "sub/lib.star", "def run():\n    pass\n")
	for line, want := range map[string]string{
		broken + "--trace ./election.star":                    "would be overwritten",
		broken + "--html other.star":                          "name of a script",
		broken + "--graph sub/ring.txt --junit sub//ring.txt": "would be overwritten",
		broken + "--trace new --html sub/../new":              "written twice",
		broken + "--html missing/bug.html":                    "cannot write",
		broken + "--html sub":                                 "folder",
		"check sub/main.star --ids 1 --trace sub/lib.star":    "would be overwritten",
		"replay bug.json -o bug.json":                         "would be overwritten",
		"merge bug.json --html bug.json":                      "would be overwritten",
		"test --junit cocheck.toml":                           "would be overwritten",
	} {
		if got := cocheck(t, 2, line).says(want); got.stdout != "" {
			t.Errorf("cocheck %s searched first", line)
		}
	}
}

func TestStaleTraceIsMovedAside(t *testing.T) {
	inStarter(t)
	cocheck(t, 1, broken+"--trace bug.json")
	old := read(t, "bug.json")
	cocheck(t, 0, "check election.star --ids 3,1,2 --trace bug.json").says("bug.json.old")
	if _, err := os.Stat("bug.json"); err == nil || read(t, "bug.json.old") != old {
		t.Error("the old trace is still in place, or lost")
	}
	write(t, "notes.txt", "mine")
	cocheck(t, 0, "check election.star --ids 3,1,2 --trace notes.txt").says("no trace")
	wantParts(t, "notes.txt", read(t, "notes.txt"), "mine")
}

func TestReplayFindsTheScript(t *testing.T) {
	inStarter(t)
	cocheck(t, 1, broken+"--trace bug.json")
	cocheck(t, 1, "replay bug.json").quietly()
	cocheck(t, 0, "replay bug.json --param ABSORB=True")
	cocheck(t, 0, "replay bug.json --property termination")
	cocheck(t, 0, "replay bug.json --algorithm stabilizing").says("without them")
	cocheck(t, 2, "replay bug.json --ids 1,2").says("its own instance")

	fixed := strings.Replace(read(t, "election.star"), " or not ABSORB", "", 1)
	write(t, "election.star", fixed)
	if got := cocheck(t, 0, "replay bug.json --json").field("changed"); got != "true" {
		t.Errorf("changed is %s", got)
	}
	must(t, os.Remove("election.star"))
	cocheck(t, 1, "replay bug.json").says("copy inside the trace")
	write(t, "sent/bug.json", read(t, "bug.json"))
	write(t, "sent/election.star", fixed)
	cocheck(t, 0, "replay sent/bug.json").says("beside the trace")
	cocheck(t, 0, "replay bug.json sent/election.star").quietly()

	write(t, "cut.json", read(t, "bug.json")[:200])
	cocheck(t, 2, "replay cut.json").says("cut.json")
}

func TestReplayTakesAHandWrittenSchedule(t *testing.T) {
	t.Chdir(t.TempDir())
	write(t, "steps.txt", "\ufeff# node port\r\n0 0\r\n0 1\r\n0 1\r\n")
	lines := []string{"steps.txt --algorithm alg2 --ids 1", "steps.txt --ids 1 alg2", "alg2 steps.txt --ids 1"}
	for _, line := range lines {
		wantParts(t, line, cocheck(t, 0, "replay --json "+line).field("trace"), `"final":true`)
	}
	cocheck(t, 1, "replay steps.txt alg2 --ids 1 --property orientation")
	write(t, "node.txt", "0 0\n2 0\n")
	cocheck(t, 2, "replay node.txt alg2 --ids 1,2").says("step 2 names node 2")
	write(t, "port.txt", "0 2\n")
	cocheck(t, 2, "replay port.txt alg2 --ids 1,2").says("port 2 of node 0")
	cocheck(t, 2, "replay steps.txt --ids 1").says("--algorithm")
	cocheck(t, 2, "replay steps.txt alg2").says("--ids")
}

func TestFormatsGoToStandardOutputOrAFile(t *testing.T) {
	t.Chdir(t.TempDir())
	const simulate = "simulate alg2 --ids 2,1 --seed 3 "
	for _, c := range []struct{ format, file, sign string }{
		{"text", "a.txt", "Execution"}, {"json", "a.json", `"replay"`}, {"html", "a.html", "<html"},
		{"svg", "a.SVG", "<svg"}, {"tikz", "a.tex", "tikzpicture"}, {"itf", "a.itf.json", "#bigint"},
	} {
		printed := cocheck(t, 0, simulate+"--format "+c.format).prints(c.sign).stdout
		if cocheck(t, 0, simulate+"--output "+c.file).stdout != "" || read(t, c.file) != printed {
			t.Errorf("%s differs from --format %s", c.file, c.format)
		}
	}
	first := cocheck(t, 0, "simulate alg3 --ids 3,1,2 --seed 1")
	second := cocheck(t, 0, "simulate alg3 --ids 3,1,2 --seed 2")
	if first.stdout == second.stdout {
		t.Error("the seed changes nothing")
	}
	cocheck(t, 0, simulate+"-oa=b.txt")
	wantParts(t, "a=b.txt", read(t, "a=b.txt"), "seed  3")
	cocheck(t, 2, simulate+"-output c.txt").says(`did you mean "--output"`)
	if got := cocheck(t, 0, "simulate alg2 --ids 1..3 --json").field("seed"); got != "0" {
		t.Errorf("the default seed is reported as %s", got)
	}
	cocheck(t, 0, "solitude alg2 --trace forced.json")
	cocheck(t, 0, "replay forced.json")
}

func TestGraphsAndInputsReachTheScript(t *testing.T) {
	t.Chdir(t.TempDir())
	write(t, "greet.star", `network = "graph"
inputs = ["red", "blue"]
claims = ["termination"]
def node(input, degree):
    for port in range(degree):
        send(port)
    wait()
    return input
`)
	write(t, "path.csv", "\ufeffsource,target\r\n0,1\r\n1,2\r\n")
	const want = `{"ids":[1,2,3],"inputs":["\"red\"","\"blue\"","\"red\""],"graph":[[0,1],[1,2]]}`
	spellings := []string{"--graph path.csv --inputs red blue red", `--graph 0-1, 1-2 --inputs "red",'blue',RED`}
	for _, flags := range spellings {
		got := cocheck(t, 0, "check --json --ids 1,2,3 "+flags+" greet.star").quietly().field("instance")
		if got != want {
			t.Errorf("%s gives %s", flags, got)
		}
		cocheck(t, 0, "simulate greet.star --ids 1,2,3 "+flags)
	}
	if got := cocheck(t, 0, "sweep greet.star --graph path.csv --max-id 3 --json").field("instances"); got != "48" {
		t.Errorf("3! assignments and 2³ inputs make %s instances", got)
	}
}

func TestMergeGivesTheUnsplitSweep(t *testing.T) {
	t.Chdir(t.TempDir())
	const sweep = "sweep alg2 --nodes 1-4 --max-id 3 --duplicates --keep-going --json "
	for _, shard := range []string{"1", "2", "3"} {
		write(t, "shard-"+shard+".json", cocheck(t, 1, sweep+"--shard "+shard+"/3").stdout)
	}
	got := cocheck(t, 1, "merge shard-*.json --json --junit all.xml").object()
	want := cocheck(t, 1, sweep).object()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %s\nwant %s", got, want)
	}
	wantParts(t, "all.xml", read(t, "all.xml"), "<failure")
	cocheck(t, 2, "merge shard-1.json shard-3.json").says("shard 2/3")
	cocheck(t, 2, "merge shard-*.json shard-1.json").says("repeated")
	write(t, "shard-2.json", read(t, "shard-2.json")[:500])
	cocheck(t, 2, "merge shard-*.json").says("shard-2.json")
}

func TestGitHubGetsAnnotationsAndASummary(t *testing.T) {
	inStarter(t)
	t.Setenv("GITHUB_ACTIONS", "true")
	t.Setenv("GITHUB_STEP_SUMMARY", "summary.md")
	write(t, "summary.md", "an earlier command\n")
	write(t, "cocheck.toml", strings.Replace(read(t, "cocheck.toml"), "false", "true", 1))
	cocheck(t, 1, "test").prints("::error file=cocheck.toml")
	if got := cocheck(t, 1, broken+"--json").says("::error"); !json.Valid([]byte(got.stdout)) {
		t.Errorf("standard output is not one JSON object:\n%s", got.stdout)
	}
	wantParts(t, "the summary", read(t, "summary.md"), "an earlier command", "absorb no pulse", "election")
}

func TestAnnotationsStartFromTheWorkspace(t *testing.T) {
	workspace := t.TempDir()
	t.Setenv("GITHUB_ACTIONS", "true")
	t.Setenv("GITHUB_STEP_SUMMARY", "")
	t.Setenv("GITHUB_WORKSPACE", workspace)
	cocheck(t, 0, "init "+filepath.Join(workspace, "models"))
	t.Chdir(filepath.Join(workspace, "models"))
	cocheck(t, 1, broken).prints("::error file=models/election.star,")
	absolute := filepath.Join(workspace, "models", "election.star")
	cocheck(t, 1, strings.Replace(broken, "election.star", absolute, 1)).prints("file=models/election.star,")
}

func TestSummaryLeavesRoomForWhatIsThere(t *testing.T) {
	inStarter(t)
	t.Setenv("GITHUB_ACTIONS", "true")
	t.Setenv("GITHUB_STEP_SUMMARY", "summary.md")
	write(t, "summary.md", strings.Repeat("x", maxSummaryBytes-400))
	cocheck(t, 1, broken).quietly()
	first := read(t, "summary.md")
	wantParts(t, "the summary", strings.TrimLeft(first, "x"), "VIOLATED", "too long")
	write(t, "summary.md", strings.Repeat("x", maxSummaryBytes-10))
	cocheck(t, 1, broken).says("1 MiB")
	if len(first) > maxSummaryBytes || len(read(t, "summary.md")) != maxSummaryBytes-10 {
		t.Error("the summary is over the limit")
	}
}
