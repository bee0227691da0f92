//go:build linux

package main

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"syscall"

	"github.com/cocheck/cocheck/bench/internal/tool"
	"github.com/cocheck/cocheck/results"
)

// A measurement is of one whole process.
type measurement struct {
	states, seconds, mib float64
	// method is set only by [bench.within].
	method results.Method
}

func measured(run tool.Run, states float64) measurement {
	kib := run.Process.SysUsage().(*syscall.Rusage).Maxrss
	return measurement{states: states, seconds: run.Seconds, mib: float64(kib) / 1024}
}

func (m measurement) String() string { return fmt.Sprintf("%.2f s, %.0f MiB", m.seconds, m.mib) }

func (m measurement) nanosEach() float64 { return m.seconds * 1e9 / m.states }

// An answer has what the benchmark reads of a result. Counts that it compares are small enough to be exact.
type answer struct {
	Verdict results.Verdict
	States  float64
	Method  results.Method
}

// once runs a check or a sweep, which must hold.
func (b *bench) once(line string) (measurement, error) {
	result, run, err := tool.Ask[answer](b.binary, line)
	if err != nil {
		return measurement{}, err
	}
	if result.Verdict != results.Holds {
		return measurement{}, fmt.Errorf("cocheck %s: %s", line, result.Verdict)
	}
	return measured(run, result.States), nil
}

type trial func() (measurement, error)

func (b *bench) trial(line string) trial {
	return func() (measurement, error) { return b.once(line) }
}

// medians runs the trials in turn five times over, so that a slow spell of the
// machine hits all alike, and returns the median run of each.
func medians(trials ...trial) ([]measurement, error) {
	const rounds = 5
	runs := make([][]measurement, len(trials))
	for range rounds {
		for i, run := range trials {
			m, err := run()
			if err != nil {
				return nil, err
			}
			runs[i] = append(runs[i], m)
		}
	}
	middle := make([]measurement, len(trials))
	for i := range runs {
		middle[i] = median(runs[i])
	}
	return middle, nil
}

func median(runs []measurement) measurement {
	bySeconds := func(a, b measurement) int { return cmp.Compare(a.seconds, b.seconds) }
	sorted := slices.SortedFunc(slices.Values(runs), bySeconds)
	return sorted[len(sorted)/2]
}

func heading(columns ...string) {
	row(columns...)
	fmt.Println(strings.Repeat("|---", len(columns)) + "|")
}

func row(cells ...string) { fmt.Println("| " + strings.Join(cells, " | ") + " |") }

func ratio(a, b float64) string { return fmt.Sprintf("%.2f", a/b) }
