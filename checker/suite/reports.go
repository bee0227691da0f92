package suite

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/cocheck/cocheck/model/text"
	"github.com/cocheck/cocheck/results"
)

const maxResultBytes = 256 << 20

func (j *Job) checkReports() error {
	if j.values.Plot != "" && plotWriter(j.values.Plot) == nil {
		return fmt.Errorf("the plot %s has no known format: end its name in .svg, .tex or .csv", j.values.Plot)
	}
	if j.values.Plot != "" && j.Algorithm != nil && len(j.Bounds.Cost) == 0 {
		return errors.New("a plot shows a sweep's cost: name its axes, as in --cost nodes")
	}
	for _, path := range []string{j.values.Trace, j.values.HTML, j.values.JUnit, j.values.Plot} {
		if path != "" {
			j.Writes = append(j.Writes, path)
		}
	}
	return checkWrites(j.Reads, j.Writes)
}

// plotWriter returns the writer for the ending of a path, or nil if there is none.
func plotWriter(path string) func(io.Writer, *results.Sweep) error {
	switch strings.ToLower(filepath.Ext(path)) {
	case ".svg":
		return results.WriteCostSVG
	case ".tex":
		return results.WriteCostTeX
	case ".csv":
		return results.WriteCostCSV
	}
	return nil
}

func checkWrites(reads, writes []string) error {
	for i, path := range writes {
		same := func(other string) bool { return sameFile(path, other) }
		switch {
		case slices.ContainsFunc(reads, same):
			return fmt.Errorf("%s is an input and would be overwritten: write to another file", path)
		case strings.EqualFold(filepath.Ext(path), ".star"):
			return fmt.Errorf("%s is the name of a script, which a report must not replace: write to another file",
				path)
		case slices.ContainsFunc(writes[:i], same):
			return fmt.Errorf("%s would be written twice: give each report its own file", path)
		}
		if err := results.CheckWritable(path); err != nil {
			return err
		}
	}
	return nil
}

// sameFile sees through links, also for a file that does not exist yet.
func sameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	if errA == nil && errB == nil {
		return os.SameFile(infoA, infoB) && (infoA.Mode().IsRegular() || infoA.IsDir())
	}
	parentA, parentB := filepath.Dir(a), filepath.Dir(b)
	return filepath.Base(a) == filepath.Base(b) && parentA != a && sameFile(parentA, parentB)
}

// Save writes the reports that the keys trace, html, junit and plot ask for. If the
// result has no trace, an earlier one is renamed so that it is not taken for new,
// and the note says so.
func (j *Job) Save(result results.Result) (note string, err error) {
	save := func(path string, write func(io.Writer, results.Result) error) {
		if path != "" {
			err = errors.Join(err, results.WriteFile(path, func(w io.Writer) error { return write(w, result) }))
		}
	}
	if trace := results.TraceOf(result); trace != nil {
		save(j.values.Trace, func(w io.Writer, _ results.Result) error { return results.WriteTrace(w, trace) })
	} else if j.values.Trace != "" {
		note, err = setTraceAside(j.values.Trace)
	}
	save(j.values.HTML, results.WriteHTML)
	save(j.values.JUnit, results.WriteJUnit)
	if sweep, isSweep := result.(*results.Sweep); isSweep {
		save(j.values.Plot, func(w io.Writer, _ results.Result) error { return plotWriter(j.values.Plot)(w, sweep) })
	}
	return note, err
}

func setTraceAside(path string) (note string, err error) {
	note = "there is no trace to write to " + path
	if !holdsTrace(path) {
		return note, nil
	}
	if err := os.Rename(path, path+".old"); err != nil {
		return "", fmt.Errorf("%s is from an earlier run and cannot be moved aside: %w", path, err)
	}
	return fmt.Sprintf("%s; the one from an earlier run is now %s.old", note, path), nil
}

func holdsTrace(path string) bool {
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() {
		return false
	}
	content, err := text.ReadFile(path, maxResultBytes)
	if err == nil {
		_, err = results.ReadTrace(content)
	}
	return err == nil
}
