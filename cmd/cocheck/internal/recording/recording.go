// Package recording opens the files that replay and merge are given, and finds
// the algorithm that a trace was made with.
package recording

import (
	"fmt"
	"maps"
	"os"
	"path"
	"path/filepath"
	"strings"

	"github.com/cocheck/cocheck/algorithms"
	"github.com/cocheck/cocheck/checker/suite"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/model/text"
	"github.com/cocheck/cocheck/results"
)

const maxFileBytes = 256 << 20

// Expand matches a pattern such as shard-*.json, which Windows shells pass on as it is.
func Expand(pattern string) []string {
	if _, err := os.Stat(pattern); err != nil {
		if matches, _ := filepath.Glob(pattern); len(matches) > 0 {
			return matches
		}
	}
	return []string{pattern}
}

// ReadShards reads the result of one shard from each file.
func ReadShards(files []string) ([]results.Part, error) {
	var parts []results.Part
	for _, file := range files {
		content, err := text.ReadFile(file, maxFileBytes)
		if err != nil {
			return nil, err
		}
		sweep, err := results.ReadSweep(content)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", file, err)
		}
		parts = append(parts, results.Part{Name: file, Sweep: sweep})
	}
	return parts, nil
}

// Read returns a file's schedule, and its trace unless it was written by hand.
func Read(file string) (trace *results.Trace, schedule results.Schedule, err error) {
	content, err := text.ReadFile(file, maxFileBytes)
	if err != nil {
		return nil, schedule, err
	}
	if strings.HasPrefix(strings.TrimSpace(content), "{") {
		trace, err = results.ReadTrace(content)
	} else {
		schedule, err = results.ReadSchedule(content)
	}
	if err != nil {
		return nil, schedule, fmt.Errorf("%s: %w", file, err)
	}
	if trace != nil {
		schedule = trace.Schedule()
	}
	return trace, schedule, nil
}

// CheckSteps refuses a schedule that names a node or a port that the instance
// lacks. Replaying it would only report a blocked step, which is no failure.
func CheckSteps(file string, schedule results.Schedule, instance model.Instance) error {
	net, err := model.NewNetwork(instance)
	if err != nil {
		return err
	}
	for i, step := range schedule.Steps {
		if step.Node >= net.Size() {
			return fmt.Errorf("%s: step %d names node %d, but the nodes are 0 to %d: "+
				"a step has a node's place, not its ID", file, i+1, step.Node, net.Size()-1)
		}
		if degree := net.Degree(step.Node); step.Port >= degree {
			return fmt.Errorf("%s: step %d names port %d of node %d, but its ports are 0 to %d",
				file, i+1, step.Port, step.Node, degree-1)
		}
	}
	return nil
}

// Loader loads the algorithm for the trace in a file. New parameters override the recorded
// ones. Named says that the user has named an algorithm. If not, the script on disk is
// preferred to the copy in the trace. Note is called whenever what runs is something
// other than the recorded path with the recorded parameters.
func Loader(file string, recorded model.Source, named bool, note func(string)) suite.Loader {
	return func(name string, overrides map[string]string) (*model.Algorithm, error) {
		source := recorded
		source.Params = map[string]string{}
		maps.Copy(source.Params, recorded.Params)
		maps.Copy(source.Params, overrides)
		if named {
			algorithm, err := algorithms.Load(name, source.Params)
			if err == nil || len(recorded.Params) == 0 {
				return algorithm, err
			}
			algorithm, err = algorithms.Load(name, overrides)
			if err == nil {
				note(name + " does not take the recorded parameters, and runs without them")
			}
			return algorithm, err
		}
		if len(recorded.Files) == 0 {
			return algorithms.FromSource(source)
		}
		script := find(name, filepath.Dir(file))
		if script == "" {
			note(name + " is not on disk: replaying the copy inside the trace (--algorithm names another)")
			return algorithms.FromSource(source)
		}
		if script != name {
			note("replaying against " + script + ", found beside the trace")
		}
		return algorithms.Load(script, source.Params)
	}
}

// find looks for a script at its recorded path, and then from the trace's folder. The
// path may have been recorded on another operating system.
func find(recorded, folder string) string {
	portable := strings.ReplaceAll(recorded, `\`, "/")
	candidates := []string{recorded, filepath.Join(folder, portable), filepath.Join(folder, path.Base(portable))}
	for _, script := range candidates {
		if info, err := os.Stat(script); err == nil && info.Mode().IsRegular() {
			return script
		}
	}
	return ""
}
