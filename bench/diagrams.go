//go:build linux

package main

import (
	"fmt"
	"math"
	"strings"

	"github.com/cocheck/cocheck/bench/internal/tool"
	"github.com/cocheck/cocheck/results"
)

// diagrams compares the default method with listing every state.
func (b *bench) diagrams() error {
	m, err := medians(b.trial(instanceE.line()), b.trial(instanceF.line()),
		b.trial(instanceC.line()), b.trial(instanceC.byLevels()))
	if err != nil {
		return err
	}
	heading("instance", "cocheck", "`bfs`", "time ratio")
	againstLevels := func(name string, ours, levels measurement) {
		row(name, ours.String(), levels.String(), fmt.Sprintf("1/%.0f", levels.seconds/ours.seconds))
	}
	row("E", m[0].String(), "", "")
	row("F", m[1].String(), "", "")
	againstLevels("C", m[2], m[3])
	const line = "sweep orienting --nodes 6 --max-id 6"
	sweeps, err := medians(b.trial(line))
	if err != nil {
		return err
	}
	slow, err := b.once(line + " --method bfs")
	againstLevels("`"+line+"`", sweeps[0], slow)
	return err
}

// auto measures what the race between the methods costs, on cases in which some method is a poor choice.
// Each single method runs once, for at most twice the time of the race, since it cannot be the best after that.
func (b *bench) auto() error {
	columns := []string{"command", "`auto`"}
	for _, method := range results.Methods() {
		columns = append(columns, "`"+string(method)+"`")
	}
	heading(append(columns, "`auto` against the best")...)
	for _, command := range []string{
		"check terminating --ids 100000,5,70000",
		"check orienting --ids 100,300,200",
		"check examples/wave.star --graph complete:7",
		"check examples/gallery/log_ring.star --ids 1..20 --param U=20",
		"sweep orienting --nodes 3 --max-id 12",
		"sweep terminating --nodes 4 --max-id 16",
		"sweep examples/unoriented.star --nodes 4 --max-id 7",
	} {
		line := command + " --stats quick"
		race, err := b.once(line)
		if err != nil {
			return err
		}
		cells := []string{"`" + command + "`", fmt.Sprintf("%.2f s", race.seconds)}
		patience := int(math.Ceil(2 * race.seconds))
		best := math.Inf(1)
		for _, method := range results.Methods() {
			alone, holds, err := b.within(patience, line+" --method "+string(method))
			if err != nil {
				return err
			}
			if holds {
				cells = append(cells, fmt.Sprintf("%.2f s", alone.seconds))
				best = min(best, alone.seconds)
			} else {
				cells = append(cells, fmt.Sprintf("over %d s", patience))
			}
		}
		row(append(cells, ratio(race.seconds, best))...)
	}
	return nil
}

// within runs a command that may need more than some seconds.
func (b *bench) within(seconds int, line string) (m measurement, holds bool, err error) {
	result, run, err := tool.Ask[answer](b.binary, fmt.Sprintf("%s --timeout %ds", line, seconds))
	if err != nil {
		return m, false, err
	}
	m = measured(run, result.States)
	m.method = result.Method
	return m, result.Verdict == results.Holds && run.Seconds < float64(seconds), nil
}

func (b *bench) reach() error {
	heading("command", "largest n", "states", "time and memory")
	for _, c := range []struct {
		command string
		first   int
	}{
		{"check orienting --ids 1..%d", 14},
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
