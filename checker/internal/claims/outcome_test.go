package claims

import (
	"cmp"
	"testing"

	"github.com/cocheck/cocheck/model"
)

func TestCanonicalChangesOnlySetsDictsAndWholeFloats(t *testing.T) {
	// An empty answer stands for the value itself.
	for value, want := range map[model.Value]model.Value{
		`set([2, 1])`:                     `set([1, 2])`,
		`{2: [4, 3], 1: set([6, 5])}`:     `{1: set([5, 6]), 2: [4, 3]}`,
		`[2, (set([(4, 3), (1,)]), 0)]`:   `[2, (set([(1,), (4, 3)]), 0)]`,
		`set(["b, a", "]\"", "a"])`:       `set(["]\"", "a", "b, a"])`,
		`([2, 1], {}, set([]), ([4, 3]))`: "",
		`"set([2, 1])"`:                   "",
		`2.0`:                             `2`,
		`(-0.0, -3.0, 0.5, 1e-05)`:        `(0, -3, 0.5, 1e-05)`,
		`{2.0: [1.0], 1: set([3.0, 2])}`:  `{1: set([2, 3]), 2: [1]}`,
		`1e+23`:                           `99999999999999991611392`,
		`["1.0", v1.0, 1.0.0, 1e+999]`:    "",
		`{2, 1}`:                          "",
		`set([2, 1]`:                      "",
		`set([2, 1]))`:                    "",
		`{2: 0, 1: "}`:                    "",
	} {
		if got := Canonical(value); got != cmp.Or(want, value) {
			t.Errorf("%s gives %s", value, got)
		}
	}
}
