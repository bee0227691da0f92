//go:build linux

package main

import (
	"bytes"
	"errors"
	"fmt"
	"math/bits"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/dustin/go-humanize"

	"github.com/cocheck/cocheck/bench/internal/tool"
	"github.com/cocheck/cocheck/model"
)

type instance struct {
	name, algorithm string
	ids             []int
	flips           string
}

const carousel = "bench/carousel.star"

var (
	instanceA = instance{"A", "terminating", upTo(12), ""}
	instanceB = instance{"B", "orienting", []int{3, 1, 4, 7, 5, 2, 6}, "0100110"}
	instanceC = instance{"C", "orienting", []int{3, 1, 4, 8, 7, 5, 2, 6}, "01001101"}
	instanceD = instance{"D", carousel, slices.Repeat([]int{1}, 10), ""}
	instanceE = instance{"E", "terminating", upTo(30), ""}
	instanceF = instance{"F", "orienting", upTo(12), ""}

	listable = []instance{instanceA, instanceB, instanceC, instanceD}
	small    = []instance{
		{"", "terminating", []int{1}, ""}, {"", "terminating", []int{3, 7, 1, 5, 2, 6, 4}, ""},
		{"", "orienting", []int{1, 2}, "01"}, {"", "orienting", []int{3, 1, 4, 5, 2}, "01001"},
		{"", carousel, []int{1, 1, 1, 1, 1}, ""},
	}
)

func upTo(n int) (ids []int) {
	for id := range n {
		ids = append(ids, id+1)
	}
	return ids
}

func (in instance) byLevels() string { return in.line() + " --method bfs" }

func (in instance) line() string {
	line := "check " + in.algorithm + " --ids " + tool.Commas(in.ids)
	if in.flips != "" {
		line += " --flips " + in.flips
	}
	return line
}

func (b *bench) agree() error {
	for _, in := range small {
		ours, _, _, err := b.compare(in)
		if err != nil {
			return err
		}
		fmt.Printf("%s: all three count %.0f states\n", in.line(), ours.states)
		if in.algorithm != carousel && len(in.ids) > 2 {
			if _, _, err := b.spinReduced(in, in.algorithm == "orienting"); err != nil {
				return err
			}
		}
	}
	return nil
}

func (b *bench) peers(instances []instance) error {
	heading("instance", "states", "SPIN", "Rumur", "cocheck by levels", "times as fast", "share of the memory")
	for _, in := range instances {
		ours, spin, rumur, err := b.compare(in)
		if err != nil {
			return err
		}
		speedUp := fmt.Sprintf("%.1f", min(spin.seconds, rumur.seconds)/ours.seconds)
		memory := ratio(ours.mib, min(spin.mib, rumur.mib))
		row(in.name, humanize.Commaf(ours.states), spin.String(), rumur.String(), ours.String(), speedUp, memory)
	}
	return nil
}

func (b *bench) compare(in instance) (ours, spin, rumur measurement, err error) {
	runs, err := medians(b.trial(in.byLevels()))
	if err != nil {
		return ours, spin, rumur, err
	}
	ours = runs[0]
	net, err := model.NewNetwork(model.Instance{IDs: in.ids, Flips: in.flips})
	if err != nil {
		return ours, spin, rumur, err
	}
	source := newPeerModel(in.algorithm, net)
	// SPIN searches depth-first, which on a cyclic instance can go as deep as there are states.
	depth := int64(10_000)
	if in.algorithm == carousel {
		depth += int64(ours.states)
	}
	spin, spinErr := b.peer("ring.pml", source.promela(), spinStates,
		"spin -a ring.pml",
		"gcc -O3 -march=native -w -DSAFETY -DNOREDUCE -DNOFAIR -DNOBOUNDCHECK -DSFH -DMEMLIM=20000 -o pan pan.c",
		fmt.Sprintf("./pan -w%d -m%d", bits.Len64(uint64(ours.states)), depth))
	compile := "gcc -std=c11 -O3 -march=native -w -o rumur ring.c -lpthread"
	if runtime.GOARCH == "amd64" {
		compile += " -mcx16"
	}
	rumur, rumurErr := b.peer("ring.m", source.murphi(), `(\d+) states, \d+ rules fired`,
		"rumur --deadlock-detection stuck --counterexample-trace off --output ring.c ring.m", compile, "./rumur")
	err = errors.Join(spinErr, rumurErr)
	if err == nil && (spin.states != ours.states || rumur.states != ours.states) {
		err = fmt.Errorf("%s: cocheck counts %.0f states, SPIN %.0f and Rumur %.0f",
			in.line(), ours.states, spin.states, rumur.states)
	}
	return ours, spin, rumur, err
}

const spinStates = `(?s)errors: 0\s+(\S+) states, stored`

var errOutOfMemory = errors.New("out of memory")

// reduced compares with SPIN's strongest setting, which checks the endings without visiting every configuration.
func (b *bench) reduced() error {
	heading("instance", "states", "cocheck", "SPIN's model", "states stored", "compiling", "search",
		"search against cocheck")
	for _, c := range []struct {
		in    instance
		split bool
	}{
		{instanceA, false},
		{instanceB, false},
		{instanceB, true},
		{instanceC, true},
		{instanceF, true},
		{instance{"G", "terminating", upTo(14), ""}, false},
	} {
		ours, err := medians(b.trial(c.in.line()))
		if err != nil {
			return err
		}
		spin, compiling, err := b.spinReduced(c.in, c.split)
		stored := humanize.Commaf(spin.states)
		if errors.Is(err, errOutOfMemory) {
			stored = err.Error()
		} else if err != nil {
			return err
		}
		kind := "a process a node"
		if c.split {
			kind = "a process a direction"
		}
		row(c.in.name, fmt.Sprintf("%.2g", ours[0].states), ours[0].String(),
			kind, stored, fmt.Sprintf("%.0f s", compiling), spin.String(), ratio(spin.seconds, ours[0].seconds))
	}
	return nil
}

func (b *bench) spinReduced(in instance, split bool) (search measurement, compiling float64, err error) {
	net, err := model.NewNetwork(model.Instance{IDs: in.ids, Flips: in.flips})
	if err != nil {
		return search, 0, err
	}
	began := time.Now()
	search, err = b.spinWithReduction(reduciblePromela(in, net, split))
	return search, time.Since(began).Seconds() - search.seconds, err
}

func (b *bench) spinWithReduction(promela string) (measurement, error) {
	return b.peer("model.pml", promela, spinStates, "spin -a model.pml",
		"gcc -O2 -w -DSAFETY -DNOFAIR -DNOBOUNDCHECK -DSFH -DVECTORSZ=4096 -DMEMLIM=12000 -o pan pan.c",
		"./pan -q -n -w20 -m100000")
}

// peer runs the commands on a model, and measures only the last.
func (b *bench) peer(file, source, statesPattern string, commands ...string) (measurement, error) {
	err := os.WriteFile(filepath.Join(b.scratch, file), []byte(source), 0o600)
	var run tool.Run
	for i := 0; err == nil && i < len(commands); i++ {
		run, err = tool.Execute(0, b.scratch, strings.Fields(commands[i])...)
	}
	if err != nil {
		return measurement{}, err
	}
	found := regexp.MustCompile(statesPattern).FindSubmatch(run.Output)
	if bytes.Contains(run.Output, []byte("reached -DMEMLIM bound")) {
		return measured(run, 0), errOutOfMemory
	}
	if found == nil || bytes.Contains(run.Output, []byte("max search depth too small")) {
		return measurement{}, fmt.Errorf("the verifier of %s did not pass:\n%s", file, run.Output)
	}
	states, err := strconv.ParseFloat(string(found[1]), 64)
	return measured(run, states), err
}
