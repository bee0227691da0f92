package script

import (
	"strings"
	"testing"
	"unicode/utf8"

	"go.starlark.net/syntax"

	"github.com/cocheck/cocheck/algorithms/internal/paste"
	"github.com/cocheck/cocheck/algorithms/internal/vm"
	"github.com/cocheck/cocheck/model"
)

// An example is some code, and what is expected of it.
type example struct{ code, want string }

// Each body runs with ID 5. The results of those that are Python are Python's.
var pastedForms = []example{
	{"x ← id − 1\nreturn x", "4"},
	{"x←1\nreturn x", "1"},
	{"x ⟵ 2\nreturn x", "2"},
	{"x ≔ 2\nreturn x", "2"},
	{"x := 2\nreturn x", "2"},
	{"a, b ← 1, 2\nreturn b", "2"},
	{"a ← [0]\na[0] ← 3\nreturn a", "[3]"},
	{"if id: x ← −1\nreturn x", "-1"},
	{"id −= 1\nreturn id", "4"},
	{"id ×= 2\nreturn id", "10"},
	{"return id – 2", "3"},
	{"return 1e−1", "0.1"},
	{"return 2·id − 1", "9"},
	{"return 2 ⋅ 3 × 4 ∗ 5", "120"},
	{"return id ≥ 5, id ⩾ 6", "(True, False)"},
	{"return id≤5, id ⩽ 4", "(True, False)"},
	{"return id ≠ 5", "False"},
	{"return id \u0338= 5", "False"},
	{"return id\u0338=4", "True"},
	{"return id =\u0338 4", "True"},
	{"return id > 1 ∧ ¬(id > 2)", "False"},
	{"return id<1∨id>2", "True"},
	{"return id ∈ [5], id ∉ [5]", "(True, False)"},
	{"for i ∈ [0, 1]: id += i\nreturn id", "6"},
	{"return ⌊id / 2⌋, ⌈log2(id)⌉", "(2, 3)"},
	{"ρ₀ ← 1\nreturn ρ0", "1"},
	{"return 1 ▷ it's ← a remark", "1"},
	{"return max（1，2）", "2"},
	{"return “many”", `"many"`},
	{"return ‘a’ + ”b”", `"ab"`},
	{"return “it’s # ≥”", `"it’s # ≥"`},
	{"return „a“, “”", `("a", "")`},
	{"“““A docstring’s\nlines.”””\nreturn 1", "1"},
	{`return "“≥ ← −”"`, `"“≥ ← −”"`},
	{"return 1 # “ ← it's", "1"},
	{"return '\u00a0' == ' '", "False"},
	{"return\u00a01\u2009+\u202f1", "2"},
	{"if id:\n\u00a0\u00a0id = 1\n  id += 1\nreturn id", "2"},
	{"re\u00adturn i\u200bd\u200b", "5"},
	{"\ufeffreturn 1_000", "1000"},
	{"a = [1, 2]\nreturn a[:1]", "[1]"},
	{"x_1_0 = 1\nreturn x_1_0", "1"},

	{"return [1, 1.0, 0].count(1)", "2"},
	{"return (LEADER, None).count(LEADER)", "1"},
	{"return range(9).count(id)", "1"},
	{"return (4, 5).index(id)", "1"},
	{"return 'aba'.count('a')", "2"},
	{"a = [3, 1, 2]\nb = a\nreturn a.sort(), b", "(None, [1, 2, 3])"},
	{"a = [1, 2, 3, 4]\na.sort(key = lambda x: x % 2, reverse = True)\nreturn a", "[1, 3, 2, 4]"},
	{"a = [1, 2]\na.reverse()\nreturn a", "[2, 1]"},
	{"a = [[]]\nb = a.copy()\nb[0].append(1)\nb.append(2)\nreturn a", "[[1]]"},
	{"a = {1: 2}\nb = a.copy()\nb[3] = 4\nreturn a, b", "({1: 2}, {1: 2, 3: 4})"},
	{"a = set([1])\na.copy().add(2)\nreturn len(a)", "1"},
	{"return id.bit_length(), (0).bit_length(), (-8).bit_length()", "(3, 0, 4)"},
	{"return id.bit_count()", "2"},
	{"return pow(2, id), pow(0, 0), pow(-2, 3)", "(32, 1, -8)"},
	{"return pow(3, 50)", "717897987691852588770249"},
	{"return pow(2, -1), pow(4, 0.5)", "(0.5, 2.0)"},
	{"return pow(3, 4, 5), pow(3, -1, 7), pow(-3, 3, 5), pow(3, 2, -5)", "(1, 5, 3, -1)"},
	{"return pow(-1, 1 << 99)", "1"},
	{"return ceil(2.5), ceil(-2.5), ceil(id)", "(3, -2, 5)"},
	{"return floor(-2.5), floor(id / 2)", "(-3, 2)"},
	{"return log2(8), log2(0.5), log2(pow(2, 2000))", "(3.0, -1.0, 2000.0)"},
	{"return round(2.5), round(3.5), round(-0.6)", "(2, 4, -1)"},
	{
		"return all([ceil(log2(k)) == (k - 1).bit_length() for j in range(1, 46) " +
			"for k in [(1 << j) - 1, 1 << j, (1 << j) + 1]])",
		"True",
	},
	{"return divmod(-7, 2)", "(-4, 1)"},
	{"return sqrt(9), isqrt(8)", "(3.0, 2)"},
	{"return gcd(12, -18), gcd()", "(6, 0)"},
	{"return bin(id), bin(-2)", `("0b101", "-0b10")`},
	{"return sum([1], 2), sum([1], start = 3)", "(3, 4)"},
	{"return 2 ** id, 2**3**2, -2 ** 2, (-2) ** 2, 2 ** -1, 2 ** -1 ** 2", "(32, 512, -4, 4, 0.5, 0.5)"},
	{"return 1 + 3 * 2 ** 2 * 5 % 7 ** 1", "5"},
	{"return 99 // -2 ** 2 ** 2, -2 ** 2 ** 3, ~2 ** 2, 2. ** 2", "(-7, -256, -5, 4.0)"},
	{"pow, ª = 1, 3\nreturn [2][0] ** a * ª", "24"},
	{"return (lambda **k: k)(**{'a': 2 # two\n ** 3})", `{"a": 8}`},
	{"return dict(a = 1, # one\n **{})", `{"a": 1}`},
	{"return sum(p for p in [1, 2]), sum((p for p in [1]), 2)", "(3, 3)"},
	{"return max((p for p in [1, -2]), key = lambda p: abs(p))", "-2"},
	{
		"return all(p for p in []), any(p for p in []), all(p for p in [2]), any(p for p in [2])",
		"(True, False, True, True)",
	},
	{"a = [0, 1, 0]\nreturn any(a.pop() for p in [0, 1] for q in [0, 1]), a", "(True, [0])"},
	{"return all(1 // p > 1 for p in [1, 0])", "False"},
	{"a = [1]\nif any(p for p in a): a.append(2)\nreturn a", "[1, 2]"},
	{"return '-'.join(str(p)\n for p in range(4) if p % 2 # odd\n)", `"1-3"`},
	{"return [all(any(p < q for q in [1, 2]) for p in ps) for ps in [[0, 1], [2, 0]]]", "[True, False]"},
	{
		"return floor(8 ** (1 / 3)), ceil(pow(3125, 1 / 5)), 64 ** (1 / 3), (-0.5) ** -3, 0.1 ** 7",
		"(2, 6, 3.9999999999999996, -8.0, 1.0000000000000004e-07)",
	},
	{"a = [1, 2]\nreturn sum((p for p in a), a[-1]), sum((abs(p) for p in a), start = -1)", "(5, 2)"},
	{"def pow(a): return a + 1\nceil, round = 2, 3\nreturn pow(ceil), round", "(3, 3)"},
}

// Each body is refused, with this in the message.
var refusedForms = []example{
	{"```python", "Markdown fence"},
	{"~~~", "Markdown fence"},
	{">>> x = 1", "prompts"},
	{"3: x ← 1", "line numbers"},
	{"12 send(1)", "line numbers"},
	{"4. if id: pass", "line numbers"},
	{"07  wait()", "line numbers"},
	{"5:", "line numbers"},
	{"if id &lt; 1: pass", "HTML"},
	{`x \gets 1`, "LaTeX"},
	{"x = $id$", "LaTeX"},
	{"**while** True: pass", "Markdown's **"},
	{"x = `id`", "backticks"},
	{"x = \"a”", "curly"},
	{"x = “a", "does not end"},
	{"send(port ← 1)", "line of its own"},
	{"1 → x", "on the left"},
	{"return id²", "x ** 2"},
	{"return ⌊id⌉", "round(x)"},
	{"return id ÷ 2", "//"},
	{"return id ≡ 1", "congruence"},
	{"return ∀ x", "all(["},
	{"return ∑ x", "sum(["},
	{"return a ∪ b", "on sets"},
	{"x ← ∅", "set()"},
	{"x ← ⊥", "None"},
	{"x ← ∞", "inf"},
	{"return id ⊕ 1", "^"},
	{"return √id", "sqrt"},
	{"id′ ← 1", "prime"},
	{"id' = 1", "prime"},
	{"x ← ⟨1, 2⟩", "tuple"},
	{"x = [1, …, id]", "range("},
	{"x = [1, ..., id]", "range("},
	{"return !id", "not x"},
	{"return id ? 1 : 0", "if condition else"},
	{"return id ★ 1", "no meaning"},
	{"return \u202eid", "invisible"},
	{"if id:\n\u2003pass", "plain spaces"},
	{"x ←= 1", "syntax error"},
	{"return 2 ×× 3", "syntax error"},
	{"id <- 1", "assign with ="},
	{"id <− 1", "assign with ="},
	{"if id ← 1: pass", "compare with =="},
	{"return id = 1", "compare with =="},

	{"match id:\n    case 1: pass", "no match statement"},
	{"match (id):\n    case 1: pass", "no match statement"},
	{"x: int = 0", "type annotation"},
	{"x: list[int]", "type annotation"},
	{"def f(x: int): pass", "type annotations"},
	{"def f(x) -> int: pass", "type annotations"},
	{"def f(x, /): pass", "the /"},
	{"a = b = 0", "do not chain"},
	{"a ← b ← 0", "do not chain"},
	{"a[0] = b = 0", "do not chain"},
	{"return 0 < id ≤ 9", "do not chain"},
	{"return id is None", "== None"},
	{"import math", "built in"},
	{"from math import ceil", "built in"},
	{"import random", "choose()"},
	{"return math.ceil(id)", "names alone"},
	{"nonlocal x", "outer variables"},
	{"class A: pass", "no classes"},
	{"raise ValueError()", "fail("},
	{"yield 1", "directly"},
	{"del x", "pop()"},
	{"assert id, 'why'", "fail("},
	{"print id", "print(x)"},
	{"@cache", "decorators"},
	{"a, *b = [1, 2]", "only in a call"},
	{"x = [*a]", "only in a call"},
	{"x = {**a}", "only in a call"},
	{"return 2 ** True", "int()"},
	{"id **= 2", "x = x ** y"},
	{"return f'{id}'", "f-strings"},
	{"return u'a'", "the u"},
	{"return 'a' 'b'", "join strings"},
	{"return {p for p in [0]}", "set([..."},
	{"return {0, 1}", "set([1, 2])"},
	{"...", "pass"},
	{"a = [0]\na[:] = []", "new list"},
	{"if (x := 1): pass", "line of its own"},
	{"while x := 1: pass", "line of its own"},
	{`return "\d"`, "backslash"},
	{"g = (p for p in [0])", "write a list"},
	{"(send(p) for p in [0])", "write a list"},
	{"return len(p for p in [0])", "write a list"},
	{"def all(x): return x\nreturn all(p for p in [0])", "write a list"},
	{"return sum((wait() for p in [0]), wait())", "write a list"},
	{"return max(p for p in [0], key = abs)", "brackets of its own"},
	{"return 2 ** 5000", "limit"},
	{"return [0] ** 2", "list ** int"},
	{"a = [1, 2]\nreturn sum((a.pop() for p in [0]), a[-1])", "write a list"},
	{"lambda = 1", "keyword"},
	{"while id: pass\nelse: pass", "loops have no else"},

	{"if id && id: pass", "and, or"},
	{"if id AND id: pass", "lower case"},
	{"id++", "+= 1"},
	{"++id", "+= 1"},
	{"repeat\n    wait()", "while True"},
	{"repeat", "while True"},
	{"until id > 0", "while True"},
	{"end if", "indentation alone"},
	{"endwhile", "indentation alone"},
	{"end", "indentation alone"},
	{"for each p in [0]: pass", "for x in items"},
	{"for i = 1 to id do", "range(a, b + 1)"},
	{"for i in 1..id: pass", "range(a, b + 1)"},
	{"for (i = 0; i < id; i++) {", "range(a, b + 1)"},
	{"if recv_cw() returns 1 then", "True or False"},
	{"if id > 1 then", "colon for then"},
	{"while true do", "colon for then"},
	{"While True:", "lower case"},
	{"procedure Elect(id)", "def name"},
	{"Algorithm 1 Election", "prose"},
	{"Input: an ID", "prose"},
	{"upon receiving a pulse:", "wait()"},
	{"send a pulse", "send(port)"},
	{"goto start", "no goto"},
	{"let x = 0", "no declaration"},
	{"int x = 0;", "no declaration"},
	{"// a remark", "start with #"},
	{"send(1) // a remark", "start with #"},
	{"/* a remark */", "start with #"},
	{"return id mod 2", "% for mod"},
	{"return id <> 1", "!="},
	{"return id === 1", "with =="},
	{"return id => 1", ">="},
	{"return |id|", "abs(x)"},
	{"return 2id", "2 * n"},
	{"return 2(id + 1)", "2 * (n + 1)"},
	{"if (id) {", "braces"},
	{"x = 'a && b' +", "missing bracket"},

	{"return TRUE", "True, False"},
	{"return ID", "def node(id)"},
	{"return random.random()", "choose("},
	{"return map(abs, [])", "comprehension"},
	{"return log(id)", "log2"},
	{"return deque()", "use a list"},
	{"return defaultdict(int)", "get(key, 0)"},
	{"return frozenset()", "set(items)"},
	{"return deepcopy([])", "copy()"},
	{"return next([])", "iterators"},
	{"return xrange(2)", "write range"},
	{"return hex(id)", "%x"},
	{"self.x = 1", "no objects"},
	{"if __name__ == '': pass", "calls node()"},
	{"halt", "returning"},
	{"skip", "write pass"},
	{"sendCW()", `"send_cw"`},
	{"return Leader", `"LEADER"`},
	{"return cbrt(id)", "define it"},
	{"return [].length", "len(x)"},
	{"[].push(1)", "append(x)"},
	{"return {}.has_key(1)", "item in x"},
	{"return max([], default = 0)", "if items else"},
	{"return enumerate([], start = 1)", "enumerate(items, 1)"},
	{"return list('ab')", "codepoints()"},
	{"return [True].count(1)", "int() or bool()"},
	{"a = []\na.sort(abs)", "key = f"},
	{"a = [1, 2]\nfor x in a: a.reverse()", "over a copy"},
	{"return log2(0)", "no real"},
	{"return pow(0, -1)", "no real"},
	{"return pow(-8, 0.5)", "no real"},
	{"return pow(2, -1, 4)", "no real"},
	{"return pow(2, 1 << 70)", "limit"},
	{"return ceil(True)", "int()"},
	{"return round(0.5, 1)", "want 1"},
	{"return sum([[1]], [])", "join lists"},
}

func TestPastedFormsRun(t *testing.T) {
	for _, form := range pastedForms {
		body, want := form.code, form.want
		algorithm, err := FromSource(sourceOf(nodeOf(body)))
		if err != nil {
			t.Errorf("%s\n%v", body, err)
		} else if got := opening(algorithm, 5).Status(); string(got.Output) != want {
			t.Errorf("%s\ngot %s%s, want %s", body, got.Output, got.Failure, want)
		}
	}
}

func TestPastedFormsGetTheirCause(t *testing.T) {
	for _, form := range refusedForms {
		body, want := form.code, form.want
		if got := firstError(nodeOf(body)); !strings.Contains(got, want) {
			t.Errorf("%s\ngot %s, want %s", body, got, want)
		}
	}
}

func TestOwnDefinitionsHideTheAddedFunctions(t *testing.T) {
	algorithm := mustLoad(t, "floor = 7\ndef node(): return ceil(7, 2), floor\ndef ceil(a, b): return -(-a // b)")
	if got := opening(algorithm, 1).Status().Output; got != "(4, 7)" {
		t.Errorf("got %s, want (4, 7)", got)
	}
}

func TestColumnsAreThoseOfThePastedText(t *testing.T) {
	if got := firstError(nodeOf("x ← “a” ≠ “b” ∧ nothing")); !strings.Contains(got, "a.star:2:21:") {
		t.Errorf("got %s, want column 21", got)
	}
}

// FuzzRespelling checks that the strings and the structure of valid Starlark are left alone.
func FuzzRespelling(f *testing.F) {
	for _, forms := range [][]example{pastedForms, refusedForms} {
		for _, form := range forms {
			f.Add(nodeOf(form.code))
		}
	}
	literals := func(tree *syntax.File) (all []string) {
		syntax.Walk(tree, func(node syntax.Node) bool {
			if literal, ok := node.(*syntax.Literal); ok {
				all = append(all, literal.Raw+"@"+literal.TokenPos.String())
			}
			return true
		})
		return all
	}
	f.Fuzz(func(t *testing.T, content string) {
		got, err := paste.Parse("a.star", content)
		want, invalid := vm.Dialect().Parse("a.star", content, 0)
		if invalid != nil || !utf8.ValidString(content) || strings.ContainsAny(content, "\t\r\x00") {
			return
		}
		// A name may have become a keyword, or have joined the number before it.
		isASCII := utf8.RuneCountInString(content) == len(content)
		if err != nil && isASCII {
			t.Fatal(err)
		}
		if err == nil && strings.Join(literals(got), " ") != strings.Join(literals(want), " ") {
			t.Errorf("the literals are %v, want %v", literals(got), literals(want))
		}
	})
}

func TestGeneratorPausesAndStopsAsItsLoopDoes(t *testing.T) {
	generator := mustLoad(t, nodeOf("return any(wait() == p for _ in [0] for p in [0, 1, 1]), id"))
	for want, ports := range map[string][]int{"(True, 5)": {1, 1}, "(False, 5)": {1, 0, 0}} {
		state := opening(generator, 5)
		for _, port := range ports {
			state = model.MovesOf(state, 2, port)[0].Next
		}
		if got := state.Status(); !got.Terminated || string(got.Output) != want {
			t.Errorf("after pulses on %v: got %+v, want it to end with %s", ports, got, want)
		}
	}
}
