package graphs

import (
	"fmt"
	"strings"
	"testing"
)

func TestNamedGraphs(t *testing.T) {
	for name, want := range map[string]string{
		"complete:1":  "{1 []}",
		"complete:4":  "{4 [[0 1] [0 2] [0 3] [1 2] [1 3] [2 3]]}",
		"cycle:4":     "{4 [[0 1] [0 3] [1 2] [2 3]]}",
		"Path: 3":     "{3 [[0 1] [1 2]]}",
		"star:4":      "{4 [[0 1] [0 2] [0 3]]}",
		"grid:2x3":    "{6 [[0 1] [0 3] [1 2] [1 4] [2 5] [3 4] [4 5]]}",
		"grid:3×1":    "{3 [[0 1] [1 2]]}",
		"hypercube:2": "{4 [[0 1] [0 2] [1 3] [2 3]]}",
		"petersen": "{10 [[0 1] [0 4] [0 5] [1 2] [1 6] [2 3] [2 7] [3 4] [3 8] [4 9] " +
			"[5 7] [5 8] [6 8] [6 9] [7 9]]}",
	} {
		g, _, err := Named(name)
		if got := fmt.Sprint(g); got != want || err != nil {
			t.Errorf("%s is %s (%v), want %s", name, got, err, want)
		}
	}
}

func TestBadNamesAreRefused(t *testing.T) {
	for name, want := range map[string]string{
		"complete": "as in complete:7", "cycle:2": "from 3 up", "path:-1": "as in path:5", "grid:3": "as in grid:3x4",
		"grid:0x4": "from 1 up", "petersen:5": "just petersen", "complete:129": "8256 edges",
		"hypercube:64": "1024 nodes", "grid:99999999999999999999x99999999999999999999": "1024 nodes",
	} {
		_, isName, err := Named(name)
		if !isName || !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%s: got %v, want %s", name, err, want)
		}
	}
}

func TestOnlyTheSameEdgesInTheSameOrderHaveAName(t *testing.T) {
	for _, name := range append(ExampleNames(), "grid:4x3", "grid:32x32", "hypercube:10") {
		g, _, _ := Named(name)
		if got := g.Name(); got != name {
			t.Errorf("%s is called %q", name, got)
		}
		g.Edges[2], g.Edges[3] = g.Edges[3], g.Edges[2]
		if got := g.Name(); got != "" {
			t.Errorf("%s with other ports is called %s", name, got)
		}
	}
}
