//go:build linux

package main

import (
	"fmt"
	"strings"

	"github.com/dustin/go-humanize"
)

// fieldRows are published algorithms, each with the sizes to try in order. The letter # stands for the size.
var fieldRows = []struct {
	name, line string
	sizes      []int
}{
	{"echo wave, complete graph", "check examples/wave.star --graph complete:#", []int{8, 9}},
	{
		"`bridgeless.star`, complete graph",
		"check examples/gallery/bridgeless.star --graph complete:# --ids 1..# --param N=#", []int{5, 6},
	},
	{"`sandpile.star`, square grid", "check examples/gallery/sandpile.star --graph grid:#x#", []int{10, 30}},
	{"`bounded_ring.star`", "check examples/gallery/bounded_ring.star --ids 1..# --param U=#", []int{18, 24}},
	{"`log_ring.star`", "check examples/gallery/log_ring.star --ids 1..# --param U=#", []int{28, 34}},
	{"`counting.star`", "check examples/gallery/counting.star --nodes #", []int{1000}},
	{"`terminating`", "check terminating --ids 1..#", []int{100, 300}},
}

// field measures the verdict of the default method on each row, up to the first size that takes over a minute.
func (b *bench) field() error {
	const minute = 60
	heading("algorithm", "size", "time and memory", "method")
	for _, r := range fieldRows {
		for _, size := range r.sizes {
			line := strings.ReplaceAll(r.line, "#", fmt.Sprint(size)) + " --stats quick --memory 4GiB"
			m, holds, err := b.within(minute, line)
			if err != nil {
				return err
			}
			if !holds {
				row(r.name, fmt.Sprint(size), "no verdict", "")
				break
			}
			row(r.name, fmt.Sprint(size), m.String(), "`"+string(m.method)+"`")
		}
	}
	return nil
}

// wave compares with SPIN's partial-order reduction on the largest complete graph that SPIN finishes in a minute.
func (b *bench) wave() error {
	const nodes = 5
	line := fmt.Sprintf("check examples/wave.star --graph complete:%d --stats quick", nodes)
	ours, err := medians(b.trial(line), b.trial(line+" --method reduced"))
	if err != nil {
		return err
	}
	spin, err := b.spinWithReduction(wavePromela(nodes))
	if err != nil {
		return err
	}
	all := []measurement{ours[0], ours[1], spin}
	heading("checker", "states", "time and memory", "against the default method")
	for i, name := range []string{"cocheck", "cocheck `--method reduced`", "SPIN with reduction"} {
		m := all[i]
		row(name, humanize.Commaf(m.states), m.String(), ratio(m.seconds, ours[0].seconds))
	}
	return nil
}

// wavePromela is the echo wave on a complete graph, as an expert would write it for SPIN's reduction: a process for
// each node, and for each link a channel with one reader and one writer. Node 0 starts the wave.
func wavePromela(nodes int) string {
	// each repeats a piece of text for every neighbour W of the node V, but for one that may be excepted.
	each := func(format string, v int, except ...int) string {
		var text strings.Builder
		for w := range nodes {
			if w != v && (len(except) == 0 || w != except[0]) {
				text.WriteString(strings.NewReplacer("V", fmt.Sprint(v), "W", fmt.Sprint(w)).Replace(format))
			}
		}
		return text.String()
	}
	var channels, processes strings.Builder
	for v := range nodes {
		channels.WriteString(each("chan cV_W = [1] of { bit };\n", v))
		fmt.Fprintf(&processes, "active proctype node%d() {\n", v)
		processes.WriteString(each("xr cW_V; xs cV_W; ", v) + "byte parent, heard;\n")
		if v == 0 {
			processes.WriteString(each("cV_W!0; ", v))
		} else {
			processes.WriteString("if\n")
			for parent := range nodes {
				if parent != v {
					forward := each("cV_W!0; ", v, parent)
					fmt.Fprintf(&processes, ":: c%d_%d?0; parent = %[1]d; heard = 1; %[3]s\n", parent, v, forward)
				}
			}
			processes.WriteString("fi;\n")
		}
		fmt.Fprintf(&processes, "do :: heard == %d -> break :: else -> if %s fi; heard++ od;\n",
			nodes-1, each(":: cW_V?0 ", v))
		if v != 0 {
			fmt.Fprintf(&processes, "if %s fi; parent = 0\n", each(":: parent == W -> cV_W!0 ", v))
		}
		processes.WriteString("}\n")
	}
	return channels.String() + processes.String()
}
