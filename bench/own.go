//go:build linux

package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"time"

	"github.com/cocheck/cocheck/bench/internal/tool"
)

func (b *bench) workers() error {
	heading("instance", "one worker", "two workers", "speed-up", "ns a state with two")
	each := map[string]float64{}
	for _, in := range listable {
		m, err := medians(b.trial(in.byLevels()+" --workers 1"), b.trial(in.byLevels()+" --workers 2"))
		if err != nil {
			return err
		}
		one, two := m[0], m[1]
		each[in.name] = two.nanosEach()
		row(in.name, fmt.Sprintf("%.2f s", one.seconds), fmt.Sprintf("%.2f s", two.seconds),
			ratio(one.seconds, two.seconds), fmt.Sprintf("%.0f", each[in.name]))
	}
	fmt.Printf("\nTime a state, C against B: %s\n", ratio(each["C"], each["B"]))
	return nil
}

func (b *bench) script() error {
	for name, line := range map[string]string{"B by levels": instanceB.byLevels(), "F": instanceF.line()} {
		m, err := medians(b.trial(line), b.trial(strings.Replace(line, "orienting", "examples/orienting.star", 1)))
		if err != nil {
			return err
		}
		if m[0].states != m[1].states {
			return fmt.Errorf("the built-in has %.0f states, and the script %.0f", m[0].states, m[1].states)
		}
		fmt.Printf("%s built in: %v. As a script: %v. Ratio: %s\n", name, m[0], m[1], ratio(m[1].seconds, m[0].seconds))
	}
	return nil
}

func (b *bench) store() error {
	heading("instance", "`--memory`", "in memory", "with `--store`", "time ratio", "most on disk, bytes a state")
	for _, in := range []instance{instanceB, instanceC, instanceD} {
		inMemory, err := medians(b.trial(in.byLevels()))
		if err != nil {
			return err
		}
		for _, memory := range []string{"128MiB", "32MiB"} {
			m, most, err := b.onDisk(in.byLevels() + " --memory " + memory)
			if err != nil {
				return err
			}
			if m.states != inMemory[0].states {
				return fmt.Errorf("%s has %.0f states on disk, and %.0f in memory",
					in.name, m.states, inMemory[0].states)
			}
			slowdown := ratio(m.seconds, inMemory[0].seconds)
			bytesEach := ratio(float64(most), m.states)
			row(in.name, memory, inMemory[0].String(), m.String(), slowdown, bytesEach)
		}
	}
	return nil
}

// onDisk also returns the most that the store's files were seen to occupy.
func (b *bench) onDisk(line string) (m measurement, most int64, err error) {
	dir := filepath.Join(b.scratch, "store")
	done := make(chan struct{})
	go func() {
		m, err = b.once(line + " --store " + dir)
		close(done)
	}()
	for {
		select {
		case <-done:
			return m, most, errors.Join(err, os.RemoveAll(dir))
		case <-time.After(20 * time.Millisecond):
			most = max(most, occupied(dir))
		}
	}
}

// occupied counts the space that is allocated, and not the files' lengths, since Badger's open files are sparse.
func occupied(dir string) (bytes int64) {
	// Files come and go meanwhile, so errors are expected.
	_ = filepath.WalkDir(dir, func(path string, _ fs.DirEntry, _ error) error {
		var stat syscall.Stat_t
		if syscall.Stat(path, &stat) == nil {
			bytes += 512 * stat.Blocks
		}
		return nil
	})
	return bytes
}

func (b *bench) start() error {
	lines := []string{"--version", "check terminating --ids 3,1,2"}
	runs := make([][]measurement, len(lines))
	for range 201 {
		for i, line := range lines {
			run, err := tool.Execute(0, "", append([]string{b.binary}, strings.Fields(line)...)...)
			if err != nil {
				return err
			}
			runs[i] = append(runs[i], measured(run, 0))
		}
	}
	version, check := median(runs[0]).seconds, median(runs[1]).seconds
	fmt.Printf("`%s`: %.1f ms. `%s`: %.1f ms. Ratio: %s\n",
		lines[0], 1e3*version, lines[1], 1e3*check, ratio(check, version))
	return nil
}
