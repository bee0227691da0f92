package vm

import (
	"fmt"
	"strings"
	"testing"
)

func TestLimits(t *testing.T) {
	const shared = "t = (1, 1)\nfor _ in range(60): t = (t, t)\n"
	for _, c := range []struct {
		body string
		want error
	}{
		{"while True: pass", errTooLong},
		{"for _ in range(1 << 60): pass", errTooLong},
		{"a = list(range(900000))\nwhile True: a[:]", errTooLong},
		{"a = list(range(900000))\nwhile True: a.insert(0, a.pop(0))", errTooLong},
		{"d = {}\nwhile True: d = {0: d}", errTooLong},
		{`("a" * 900000).strip("é" * 400000 + "a")`, errTooLong},
		{"main()", errRunaway},
		{"f = lambda x: max([x], key = f)\nf(1)", errRunaway},
		{`"x" * (1 << 29)`, errTooLarge},
		{"(1 << 100) * [0]", errTooLarge},
		{"s = 'x'\nwhile True: s += s", errTooLarge},
		{"a = [0]\nwhile True: a += a", errTooLarge},
		{"a = [0]\na.extend(range(1 << 40))", errTooLarge},
		{"list(range(1 << 40))", errTooLarge},
		{"max(range(1 << 40))", errTooLarge},
		{"len(*range(1 << 40))", errTooLarge},
		{"a, b = range(1 << 40)", errTooLarge},
		{"[0 for _ in range(1 << 40)]", errTooLarge},
		{"dict([range(1 << 40)])", errTooLarge},
		{"sorted([1 << 40], key = range)", errTooLarge},
		{`("x" * 900000).join([""] * 900000)`, errTooLarge},
		{`("x" * 900000).replace("", "y" * 900000)`, errTooLarge},
		{`("{0}" * 300000).format("y" * 900000)`, errTooLarge},
		{`("%(a)s" * 100000) % {"a": "y" * 900000}`, errTooLarge},
		{`fail(sep = "y" * 900000, *range(900000))`, errTooLarge},
		{shared + "{t: 1}", errTooLarge},
		{shared + "str(t)", errTooLarge},
		{shared + "t == t", errTooLarge},
		{shared + "t in {}", errTooLarge},
		{shared + "p(0)\nreturn t", errHugeState},
		{"a = [0] * 20000\np(0)\nreturn a", errHugeState},
		{"a = []\nfor _ in range(1000): a = [a]\nstr(a)", errTooDeep},
		{"x = 3\nwhile True: x *= x", errHugeInt},
		{"x = 1\nwhile True: x <<= 500", errHugeInt},
		{`int("9" * 900000)`, errHugeInt},
	} {
		_, err := throughSnapshots(t, "def main():\n    "+strings.ReplaceAll(c.body, "\n", "\n    "))
		message := fmt.Sprint(err)
		if !strings.HasPrefix(message, "test.star:") || !strings.HasSuffix(message, c.want.Error()) {
			t.Errorf("%s\ngot %v, want %v", c.body, err, c.want)
		}
	}
}

func TestLimitsAtTheTopLevel(t *testing.T) {
	for source, want := range map[string]error{
		"while True: pass": errTooLong,
		"def f(t, k): return f((t, t), k - 1) if k else t\nT = f(1, 60)": errTooLarge,
		"def f(t, k): return f([t], k - 1) if k else t\nT = f(1, 500)":   errTooDeep,
	} {
		if _, _, err := mainOf(source); err == nil || !strings.HasSuffix(err.Error(), want.Error()) {
			t.Errorf("%s\ngot %v, want %v", source, err, want)
		}
	}
}
