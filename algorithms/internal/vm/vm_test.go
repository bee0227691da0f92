package vm

import (
	"fmt"
	"math/rand/v2"
	"os"
	"strings"
	"testing"

	"go.starlark.net/starlark"
)

// recorder has one primitive: p(x) notes x, pauses, and then returns x.
type recorder struct{ notes []string }

func (r *recorder) Perform(_ string, args starlark.Tuple, _ []starlark.Tuple) (starlark.Value, bool, error) {
	r.notes = append(r.notes, args.String())
	return args[0], true, nil
}

func (r *recorder) transcript(result starlark.Value, err error) string {
	if err != nil {
		return fmt.Sprint(r.notes, " error")
	}
	return fmt.Sprint(r.notes, " ", result)
}

func mainOf(source string) (*Program, *Function, error) {
	tree, err := Dialect().Parse("test.star", source, 0)
	if err != nil {
		return nil, nil, err
	}
	program := NewProgram([]string{"p"})
	module, err := program.Compile(tree)
	if err == nil {
		err = program.Exec(module, Hooks{})
	}
	if err != nil {
		return nil, nil, err
	}
	main, _ := module.Lookup("main")
	return program, main.Value.(*Function), nil
}

func throughSnapshots(t *testing.T, source string) (transcript string, err error) {
	host, result, err := runThroughSnapshots(t, source)
	return host.transcript(result, err), err
}

// runThroughSnapshots runs main(), and at each pause continues on a restored machine.
func runThroughSnapshots(t *testing.T, source string) (*recorder, starlark.Value, error) {
	program, main, err := mainOf(source)
	if err != nil {
		t.Fatalf("%v in\n%s", err, source)
	}
	host := new(recorder)
	machine := program.NewMachine(host)
	result, err := machine.Call(main, nil, nil)
	for err == nil && machine.Paused() {
		var snapshot string
		snapshot, err = machine.Snapshot()
		if err != nil {
			break
		}
		machine = program.Restore(snapshot, host)
		if again, _ := machine.Snapshot(); again != snapshot {
			t.Fatalf("a restored machine has another snapshot in\n%s", source)
		}
		result, err = machine.Resume(machine.Operand())
	}
	return host, result, err
}

func throughLibrary(source string) (string, error) {
	host := new(recorder)
	p := starlark.NewBuiltin("p",
		func(_ *starlark.Thread, _ *starlark.Builtin, args starlark.Tuple, _ []starlark.Tuple) (starlark.Value, error) {
			result, _, err := host.Perform("p", args, nil)
			return result, err
		})
	thread := new(starlark.Thread)
	globals, err := starlark.ExecFileOptions(Dialect(), thread, "test.star", source, starlark.StringDict{"p": p})
	var result starlark.Value
	if err == nil {
		result, err = starlark.Call(thread, globals["main"], nil, nil)
	}
	return host.transcript(result, err), err
}

func agree(t *testing.T, source string) (failed bool) {
	t.Helper()
	got, gotErr := throughSnapshots(t, source)
	want, wantErr := throughLibrary(source)
	if got != want {
		t.Fatalf("got  %s (%v)\nwant %s (%v)\nfor\n%s", got, gotErr, want, wantErr, source)
	}
	return wantErr != nil
}

func TestAgreesWithTheLibrary(t *testing.T) {
	programs, err := os.ReadFile("testdata/programs.star")
	if err != nil {
		t.Fatal(err)
	}
	for source := range strings.SplitSeq(string(programs), "\n---\n") {
		if failed := agree(t, source); failed != strings.Contains(source, "# fails") {
			t.Errorf("failed is %v for\n%s", failed, source)
		}
	}
}

func TestSlicesAgreeWithTheLibrary(t *testing.T) {
	agree(t, `
def main():
    bounds = [None] + list(range(-5, 6))
    sequences = [[1, 2, 3], (), range(1, 9, 2)]
    return [list(x[a:b:c]) for x in sequences for a in bounds for b in bounds for c in [None, 1, 2, -1, -3]]`)
}

// grammar makes programs in which most operations succeed: $I is a number, $L a list, $S a statement.
var grammar = map[byte][]string{
	'I': {
		"i", "j", "1", "2", "p(i)", "p($I)", "p($I)", "($I + $I)", "($I - $I)", "($I * $I % 7)", "(-$I)", "len($L)",
		"$L[0]", "$L[-1]", "($I if $I > $I else $I)", "($I and $I)", "($I or $I)", "d.get($I, $I)", "f($I)",
		"f(y = $I, x = $I)", "get()", "int($L == $L)", "(lambda q = $I: q + i)()", "max($L, key = lambda v: -v * j)",
		"deep($I % 3, $L)", "int($I in $L)", "f(*$L[:1])",
	},
	'L': {
		"a", "b", "a", "b", "p($L)", "[$I]", "[$I, $I]", "($L + $L)[:3]", "$L[::-1]", "[v + $I for v in $L[:2]]",
		"list(d.keys())", "[$I for v in [0, 1] for w in range(2) if v + w < 2]", "($L if $I else $L)", "sorted($L)",
		"($L, $L)[$I % 2]",
	},
	'S': {
		"i = $I", "j = $I", "i += $I", "i, j = $I, $I", "a = $L", "b = $L", "a, b = b, a", "a += [$I]", "$L.append($I)",
		"$L[0] = $I", "$L[-1] += $I", "d[$I] = $I", "d = {$I: $I for _ in [0, 1]}", "push = $L.append", "push($I)",
		"p(d)", "get = lambda: i + p(j)", "get = lambda: a[0]", "if $I % 2:$Belse:$B", "if $I > 0:$B",
		"for i in $L[:2]:$B", "for _ in range(2):$B", "for j in b:\n    p(j)\n    if $I: break",
		"for j in range(3):\n    if $I % 2: continue\n    i += j", "while left[0] > 0:\n    left[0] -= 1$B",
		"if $I == 3: return $L",
	},
}

func expand(random *rand.Rand, template string, depth int) string {
	before, after, found := strings.Cut(template, "$")
	if !found {
		return template
	}
	var text string
	if after[0] == 'B' {
		text = strings.ReplaceAll(expand(random, "\n$S\n$S", depth), "\n", "\n    ") + "\n"
	} else {
		rules := grammar[after[0]]
		if depth <= 0 {
			rules = rules[:4]
		}
		text = expand(random, rules[random.IntN(len(rules))], depth-1)
	}
	return before + text + expand(random, after[1:], depth)
}

func TestRandomProgramsAgreeWithTheLibrary(t *testing.T) {
	const prelude = `
def f(x, y = 3):
    return p(x) - y
def deep(k, items):
    return items[0] if k == 0 else p(k) + deep(k - 1, items) + len(items)
def main():
    i, j, a, d, left = 0, 1, [1, 2], {5: 6}, [2]
    b, push, get = a, a.append, lambda: 0
`
	const programs = 1500
	failures := 0
	for seed := range uint64(programs) {
		random := rand.New(rand.NewPCG(seed, 0))
		source := prelude + expand(random, "$B$B$B    return $I, $L, $L", 3)
		if seed%2 == 0 { // Without closures, variables are not cells.
			source = strings.NewReplacer("get = lambda: ", "j = ", "q + i", "q", "-v * j", "-v").Replace(source)
		}
		if agree(t, source) {
			failures++
		}
	}
	if failures > programs/2 {
		t.Errorf("%d of %d programs fail, so that they test little", failures, programs)
	}
}

func TestCorrectsMembershipInLongRanges(t *testing.T) {
	got, _ := throughSnapshots(t, `
def main():
    big = 1 << 40
    return (big in range(big + 1), big in range(big), big not in range(1, 2 * big, 2),
            4 in range(6, 0, -2), 0 in range(0))`)
	if want := "[] (True, False, True, True, False)"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestSum(t *testing.T) {
	got, _ := throughSnapshots(t, "def main(): return sum([]), sum(range(4)), sum([True, False, 0.5])")
	if want := "[] (0, 6, 1.5)"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
