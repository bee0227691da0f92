//go:build linux

package main

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/cocheck/cocheck/bench/internal/tool"
	"github.com/cocheck/cocheck/results"
)

var huntTime = flag.Duration("hunt-time", 10*time.Second, "how long each hunt for a planted bug may take")

// A host is an algorithm of the gallery, with bounds within which it is correct, and the bugs to plant in it.
type host struct {
	script, bounds string
	bugs           []bug
}

// A bug replaces a text that the script has exactly once.
type bug struct{ name, right, wrong string }

var hosts = []host{
	{"token.star", "--nodes 2-30", []bug{
		{"the speaker does not await its closing pulse", "    wait_ccw()\n    return number", "    return number"},
		{"the speaker closes too early", "for _ in range(number):", "for _ in range(1):"},
		{"the token is passed before the request", "        if unsent:\n", "        if unsent or has_token:\n"},
		{"only 12 messages are kept", "heard + [listen()]", "heard[:11] + [listen()]"},
	}},
	{"tree.star", "--graphs trees --nodes 2-200 --max-id 1000", []bug{
		{"ports are awaited in order", "wait(*silent)", "wait(silent[0])"},
		{"only 16 ports are heard", "range(degree)", "range(min(degree, 16))"},
		{"the ID is sent in 8 bits", "send(rival, id)", "send(rival, id % 256)"},
	}},
	{"counting.star", "--nodes 1-100", []bug{
		{"the count is sent in 3 bits", "announce(found)", "announce(found % 8)"},
		{"bits are weighed wrongly", "weight *= 2", "weight += 1"},
		{"a lap is awaited from any side", "        wait(1 - port)", "        wait()"},
	}},
	{"bounded_ring.star", "--nodes 2-20 --max-id 100 --param U=20", []bug{
		{"half the rounds", "range(U * id)", "range(U // 2 * id)"},
		{"two rounds too few for each ID", "range(U * id)", "range((U - 2) * id)"},
		{"IDs above 30 count as 30", "range(U * id)", "range(U * min(id, 30))"},
		{"the own last pulse is awaited from any side", "    wait_cw()  #", "    wait()  #"},
		{"the first lap is awaited from any side", "    wait_ccw()\n    send_ccw()", "    wait()\n    send_ccw()"},
	}},
	{"bridgeless.star", "--graphs bridgeless --nodes 3-12 --max-id 30 --param N=12", []bug{
		{"a neighbour breaks step too soon", "> round + 2", "> round + 1"},
		{"a link is filled by half", "last_round + N + 2", "last_round + N // 2 + 2"},
		{"a link is filled two pulses short", "last_round + N + 2", "last_round + N"},
		{"a child is explored too early", "        hear(child, last_round + 1)\n", ""},
		{"a back edge gets no answer", "if received(port) == full:", "if False:"},
	}},
}

// hunt measures the speed of random runs, and how many planted bugs they find.
func (b *bench) hunt() error {
	heading("nodes", "million steps for each second of processor time")
	for _, nodes := range []int{10, 100, 1000} {
		line := fmt.Sprintf("hunt bench/laps.star --nodes %d --workers 1 --timeout %s", nodes, *huntTime/2)
		result, run, err := tool.Ask[results.Hunt](b.binary, line)
		if err != nil {
			return err
		}
		busy := run.Process.UserTime() + run.Process.SystemTime()
		row(fmt.Sprint(nodes), fmt.Sprintf("%.1f", float64(result.Steps)/busy.Seconds()/1e6))
	}
	fmt.Println()
	heading("script", "planted bug", "mix: runs", "uniform: runs", "shrunk to nodes")
	var planted, foundByMix, foundByUniform int
	for _, host := range hosts {
		if err := b.requireClean(host); err != nil {
			return err
		}
		for _, bug := range host.bugs {
			mix, uniform, err := b.huntFor(host, bug)
			if err != nil {
				return err
			}
			planted++
			nodes := ""
			if mix.Counterexample != nil {
				foundByMix++
				nodes = fmt.Sprint(len(mix.Counterexample.Instance.IDs))
			}
			if uniform.Counterexample != nil {
				foundByUniform++
			}
			row(host.script, bug.name, runsNeeded(mix), runsNeeded(uniform), nodes)
		}
	}
	fmt.Printf("\nOf %d bugs, the mix finds %d in %s, and uniform schedules %d.\n",
		planted, foundByMix, *huntTime, foundByUniform)
	return nil
}

// requireClean makes sure that what the hunts find is the planted bug, and not one that the host has anyway.
func (b *bench) requireClean(host host) error {
	line := fmt.Sprintf("hunt examples/gallery/%s %s --timeout %s", host.script, host.bounds, *huntTime)
	result, _, err := tool.Ask[results.Hunt](b.binary, line)
	if err == nil && result.Outcome != results.OutcomeClean {
		err = fmt.Errorf("cocheck %s: %s", line, result.Outcome)
	}
	return err
}

// huntFor plants a bug, and hunts for it with the mix of adversaries and with uniform schedules.
func (b *bench) huntFor(host host, bug bug) (mix, uniform results.Hunt, err error) {
	text, err := os.ReadFile(filepath.Join("examples", "gallery", host.script))
	if err != nil {
		return mix, uniform, err
	}
	if strings.Count(string(text), bug.right) != 1 {
		return mix, uniform, fmt.Errorf("%s no longer has %q exactly once", host.script, bug.right)
	}
	path := filepath.Join(b.scratch, host.script)
	broken := strings.Replace(string(text), bug.right, bug.wrong, 1)
	if err := os.WriteFile(path, []byte(broken), 0o666); err != nil {
		return mix, uniform, err
	}
	line := fmt.Sprintf("hunt %s %s --timeout %s", path, host.bounds, *huntTime)
	mix, _, err = tool.Ask[results.Hunt](b.binary, line)
	if err == nil {
		uniform, _, err = tool.Ask[results.Hunt](b.binary, line+" --uniform")
	}
	return mix, uniform, err
}

func runsNeeded(hunt results.Hunt) string {
	if hunt.Counterexample == nil {
		return fmt.Sprintf("not in %d", hunt.Runs)
	}
	return fmt.Sprint(hunt.Runs)
}
