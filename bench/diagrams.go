//go:build linux

package main

import (
	"fmt"
	"math"
	"strings"

	"github.com/cocheck/cocheck/bench/internal/tool"
	"github.com/cocheck/cocheck/results"
)

// diagrams compares with MEDDLY 0.18, which is not run here. With an order tuned by hand, it was
// measured to build the bare sets of E and F in these multiples of the time that bfs takes on A.
func (b *bench) diagrams() error {
	const meddlyE, meddlyF = 1.4, 1.8
	m, err := medians(b.trial(instanceA.byLevels()), b.trial(instanceE.line()), b.trial(instanceF.line()),
		b.trial(instanceC.byLevels()), b.trial(instanceC.line()))
	if err != nil {
		return err
	}
	a := m[0]
	heading("instance", "cocheck", "against", "time ratio")
	againstMeddly := func(name string, ours measurement, multiple float64) {
		peer := fmt.Sprintf("MEDDLY, as %.1f × %.2f s", multiple, a.seconds)
		row(name, ours.String(), peer, ratio(ours.seconds, multiple*a.seconds))
	}
	againstLevels := func(name string, ours, levels measurement) {
		row(name, ours.String(), "`bfs`: "+levels.String(), fmt.Sprintf("1/%.0f", levels.seconds/ours.seconds))
	}
	againstMeddly("E", m[1], meddlyE)
	againstMeddly("F", m[2], meddlyF)
	againstLevels("C", m[4], m[3])
	const line = "sweep orienting --nodes 6 --max-id 6"
	sweeps, err := medians(b.trial(line))
	if err != nil {
		return err
	}
	slow, err := b.once(line + " --method bfs")
	againstLevels("`"+line+"`", sweeps[0], slow)
	return err
}

// auto measures what the race between the methods costs. Its cases are those in which bfs
// wins or nearly does, since there the time given to the diagram is lost.
func (b *bench) auto() error {
	heading("command", "`auto`", "`bfs`", "`symbolic`", "`auto` against the better")
	for _, line := range []string{
		"check terminating --ids 100000,5,70000",
		"check orienting --ids 100,300,200",
		instanceB.line(),
		instanceD.line(),
		"sweep orienting --nodes 3 --max-id 12",
		"sweep terminating --nodes 4 --max-id 16",
		"sweep examples/unoriented.star --nodes 4 --max-id 7",
	} {
		m, err := medians(b.trial(line), b.trial(line+" --method bfs"))
		if err != nil {
			return err
		}
		const patience = 10
		symbolic, holds, err := b.within(patience, line+" --method symbolic")
		if err != nil {
			return err
		}
		cell := fmt.Sprintf("%.2f s", symbolic.seconds)
		if !holds {
			cell = fmt.Sprintf("over %d s", patience)
		}
		row("`"+line+"`", fmt.Sprintf("%.2f s", m[0].seconds), fmt.Sprintf("%.2f s", m[1].seconds), cell,
			ratio(m[0].seconds, min(m[1].seconds, symbolic.seconds)))
	}
	return nil
}

// within runs a command that may need more than some seconds.
func (b *bench) within(seconds int, line string) (m measurement, holds bool, err error) {
	result, run, err := tool.Ask[answer](b.binary, fmt.Sprintf("%s --timeout %ds", line, seconds))
	if err != nil {
		return m, false, err
	}
	return measured(run, result.States), result.Verdict == results.Holds && run.Seconds < float64(seconds), nil
}

func (b *bench) reach() error {
	heading("command", "largest n", "states", "time and memory")
	for _, c := range []struct {
		command string
		first   int
	}{
		{"check terminating --ids 1..%d", 40}, {"check orienting --ids 1..%d", 14},
		{"sweep terminating --nodes %d --max-id %[1]d", 11}, {"sweep orienting --nodes %d --max-id %[1]d", 7},
	} {
		n, m, err := b.largest(c.command, c.first)
		if err != nil {
			return err
		}
		command := strings.NewReplacer("%d", "n", "%[1]d", "n").Replace(c.command)
		row("`"+command+"`", fmt.Sprint(n), fmt.Sprintf("%.2g", m.states), m.String())
	}
	return nil
}

// largest looks for the largest size that takes under a minute. Trying each size would take too
// long, so it takes the time to be a power of the size, and aims for a little under the minute.
func (b *bench) largest(command string, first int) (largest int, best measurement, err error) {
	const minute, aim = 60, 52
	tooLarge := math.MaxInt
	for n := first; n > largest && n < tooLarge; {
		m, holds, err := b.within(minute, fmt.Sprintf(command, n))
		switch {
		case err != nil:
			return 0, best, err
		case !holds:
			tooLarge = n
			n = (largest + n) / 2
		case largest == 0:
			largest, best = n, m
			n += max(n/4, 1)
		default:
			power := max(math.Log(m.seconds/best.seconds)/math.Log(float64(n)/float64(largest)), 4)
			estimate := int(float64(n) * math.Pow(aim/m.seconds, 1/power))
			largest, best = n, m
			n = min(estimate, tooLarge-1)
		}
	}
	return largest, best, nil
}
