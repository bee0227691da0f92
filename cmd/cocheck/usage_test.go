package main

import (
	"io"
	"strings"
	"testing"

	"github.com/spf13/cobra"

	"github.com/cocheck/cocheck/cmd/cocheck/internal/terminal"
)

func TestEverySpellingOfAnInstanceIsTheSame(t *testing.T) {
	for _, line := range []string{
		"check orienting --ids 3,1,2 --flips 010",
		"check orienting --ids 3, 1, 2 --flips 0, 1, 0",
		"CHECK Alg3 --IDS 3 1 2 --Flips 0 1 0",
		"check --ids [3, 1, 2] --flips=0,1,0 orienting",
		"check --flips 010 --ids=3,1,2, -- orienting",
		"check --ids 3 1 2 --flips 010 --property Quiescence orientation orienting --KEEP_GOING",
	} {
		withJSON := strings.Replace(line, " ", " --json ", 1)
		got := cocheck(t, 0, withJSON).quietly().field("instance")
		if got != `{"ids":[3,1,2],"flips":"010"}` {
			t.Errorf("cocheck %s: the instance is %s", line, got)
		}
	}
}

func TestUsageErrorsNameTheCause(t *testing.T) {
	t.Chdir(t.TempDir())
	const check, sweep = "check alg2 --ids 1,2 ", "sweep alg2 --nodes 2 --max-id 2 "
	for line, want := range map[string]string{
		"":                               "Commands:",
		"chek":                           `did you mean "check"?`,
		"help swep":                      `did you mean "sweep"?`,
		"--json check":                   "put the command first",
		"check --ids 1,2":                "ALGORITHM is missing",
		"check alg2":                     "--ids is missing",
		"check alg2 --graph 0-1,1-2":     "3 nodes, such as --ids 1,2,3",
		"check alg2 --ids --json":        "--ids needs a value",
		"check alg2 --ids 1 two":         `unexpected argument "two"`,
		"check alg2 --ids 1 -2":          "-2 is too small",
		"check alg2 -ids 1":              `did you mean "--ids"?`,
		"check alg2 –ids 1":              `did you mean "--ids"?`,
		check + "--keepgoing":            `did you mean "--keep-going"?`,
		check + "--max-id 3":             "which is for sweep",
		check + "--json=maybe":           "--json: ",
		check + "--trace=":               "--trace: the value is empty",
		check + "--memory 512":           "512MiB",
		check + "--workers 0":            "--workers: ",
		check + "--property quiesence":   `did you mean "quiescence"?`,
		check + "--graph 0-1,1-2":        "names node 2",
		check + "--graph a-b":            "such as 0-1,1-2,2-0",
		"sweep alg2 --max-id 2":          "--nodes is missing",
		"sweep alg2 --nodes 2":           "--max-id is missing",
		sweep + "--shard 3/2":            "1/2 to 2/2",
		sweep + "--sbatch --time=1":      "add --slurm",
		sweep + "--slurm 0":              "--slurm: ",
		sweep + "--slurm 2 --shard 1/2":  "leave out --shard",
		"simulate alg2 --format svh":     `did you mean "svg"?`,
		"simulate alg2 --seed x":         "--seed: ",
		"replay a --format svg --json":   "contradicts",
		"replay missing.json":            "missing.json",
		"solitude alg2 --nodes 1-3":      "one size",
		"anonymous --sampling print":     `did you mean "printed"?`,
		"anonymous --c one":              "--c: ",
		"completion zhs":                 "use bash, zsh",
		"test":                           "cocheck init",
		"merge":                          "FILE is missing",
		"check \x1b[2Jmine.star --ids 1": `[2Jmine.star`,
	} {
		if got := cocheck(t, 2, line).says(want); got.stdout != "" || strings.Contains(got.stderr, "\x1b") {
			t.Errorf("cocheck %s: prints %q and says %q", line, got.stdout, got.stderr)
		}
	}
}

func TestErrorsOfTheCheckerNameFlags(t *testing.T) {
	t.Chdir(t.TempDir())
	const cure = "raise --max-id, or add --duplicates"
	write(t, "cocheck.toml", "[[sweep]]\nalgorithm = 'alg2'\nnodes = 3\nmax-id = 1\n")
	cocheck(t, 2, "test").says("cocheck.toml:1: ", cure)
	cocheck(t, 2, "sweep alg2 --nodes 3 --max-id 1").says(cure)
}

func TestHelpVersionAndList(t *testing.T) {
	cocheck(t, 0, "--help").prints(commandNames(new(call).rootCommand())...)
	cocheck(t, 0, "check alg2 --bogus -h").prints("--ids LIST")
	cocheck(t, 0, "--version").prints("cocheck " + version)
	cocheck(t, 0, "list").prints("terminating (alg2)", "pulse-bound")
	cocheck(t, 0, "list ALG2").prints("oriented-ring", "n·(2·IDmax+1)", "Lemmas")
	wantParts(t, "the list", cocheck(t, 0, "list --json").field("algorithms"), `"name":"orienting","aliases":["alg3"]`)
}

func TestWarningsGoToStandardError(t *testing.T) {
	cocheck(t, 1, "check alg2 --ids 1,1,2 --json").says("warning: terminating assumes distinct IDs").object()
	cocheck(t, 1, "check alg2 --ids 1,2 --graph 0-1,1-0").says("joins nodes 1 and 0 more than once")
	cocheck(t, 0, "check alg2 --ids 1 --graph 0-1 --graph 0-0").says(`"0-1" is dropped`)
	cocheck(t, 3, "sweep alg2 --nodes 1-2 --max-id 1 --strict --json").says("warning: no instance has 2 nodes").object()
}

func TestAnXorThatLooksLikeAPowerIsNoQuietPass(t *testing.T) {
	inStarter(t)
	write(t, "power.star", "claims = ['termination']\ndef node(id):\n    if 2^id > 7: wait()\n")
	cocheck(t, 0, "check power.star --ids 3").prints("warning (xor): power.star:3:")
	cocheck(t, 3, "check power.star --ids 3 --strict")
	write(t, "shard.json", cocheck(t, 0, "sweep power.star --nodes 1 --max-id 3 --shard 1/1 --json").stdout)
	cocheck(t, 0, "merge shard.json").prints("warning (xor): power.star:3:")
}

func TestAConditionThatIsAlwaysFalseIsNoQuietPass(t *testing.T) {
	inStarter(t)
	write(t, "never.star", "claims = []\ndef node(id):\n    send_cw()\n    if wait_cw(): fail('a pulse came')\n")
	cocheck(t, 3, "check never.star --ids 3 --strict").prints("warning (misleading): never.star:4:")
	write(t, "shard.json", cocheck(t, 0, "sweep never.star --nodes 1 --max-id 3 --shard 1/1 --json").stdout)
	cocheck(t, 3, "merge shard.json --strict").prints("warning (misleading): never.star:4:")
}

func TestLimitsAreInconclusive(t *testing.T) {
	const endless = "check alg1 --ids 0,2 --property single-leader --json "
	for flag, want := range map[string]string{"--max-states 1k": `"max-states"`, "--timeout 20ms": `"timeout"`} {
		if got := cocheck(t, 3, endless+flag).field("stop"); got != want {
			t.Errorf("%s stops with %s", flag, got)
		}
	}
	cocheck(t, 3, "simulate alg2 --ids 3,1,2 --max-steps 2")
}

// The "@" is how the scripts of version 1.0 ask. Cobra answers both kinds.
func TestCompletionOffersWhatFits(t *testing.T) {
	inStarter(t)
	for words, want := range map[string]string{
		"@s":                            "sweep simulate solitude",
		"check @ori":                    "orienting orienting-doubled",
		"check --ids 1 2 @./el":         "./election.star",
		"check alg2 @--k":               "--keep-going",
		"check alg2 @":                  "",
		"check alg2 --trace @":          "",
		"check alg2 --property @sing":   "single-leader",
		"replay bug.json --format @t":   "text tikz",
		"replay bug.json --format = @i": "itf",
		"help @me":                      "merge",
		"completion @p":                 "powershell",
		"bogus @":                       "",
	} {
		if got := strings.Join(strings.Fields(cocheck(t, 0, "__complete "+words).stdout), " "); got != want {
			t.Errorf("%s offers %q, want %q", words, got, want)
		}
	}
}

func FuzzCommandLine(f *testing.F) {
	seeds := []string{
		"check a --ids 3, 1", "sweep --sbatch --x --nodes=1", "replay -o", "check --inputs a b", "test -- --",
		"list —x --json=0", "__complete check @-",
	}
	for _, seed := range seeds {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, line string) {
		c := &call{term: terminal.New(io.Discard, io.Discard)}
		root := c.rootCommand()
		for _, command := range root.Commands() {
			command.RunE = func(command *cobra.Command, operands []string) error {
				if len(operands) < requiredOperands(command) {
					t.Errorf("%q is accepted without an operand", line)
				}
				return nil
			}
		}
		if err := c.execute(t.Context(), root, strings.Split(line, " ")); err != nil && err.Error() == "" {
			t.Errorf("%q is refused without a message", line)
		}
	})
}
