package slurm

import (
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/model/text"
	"github.com/cocheck/cocheck/properties"
	"github.com/cocheck/cocheck/results"
)

const (
	maxResultBytes  = 256 << 20
	manifestFormat  = 1
	manifestName    = "manifest"
	destinationName = "destination"
	resultName      = "shard-%s.json"
	logName         = "shard-%s.log"
)

var errNoResult = errors.New("it was cancelled or failed before it wrote a result")

// A manifest says which sweep a folder is for.
type manifest struct {
	Format     int           `json:"format"`
	Algorithm  model.Source  `json:"algorithm"`
	Scope      results.Scope `json:"scope"`
	Properties []string      `json:"properties"`
	Tasks      int           `json:"tasks"`
}

func describe(sweep *results.Sweep, tasks int) manifest {
	m := manifest{Format: manifestFormat, Algorithm: sweep.Algorithm, Scope: sweep.Scope, Tasks: tasks}
	for _, property := range sweep.Properties {
		// The property no-error is always checked, but only the shards that violate it list it.
		if property.Name != properties.NoErrorName {
			m.Properties = append(m.Properties, property.Name)
		}
	}
	return m
}

// digest hashes the JSON of data. So a slice that JSON omits counts the same whether it is nil or empty.
func digest[T any](data T) string {
	encoded, _ := json.Marshal(data) // Plain data always encodes.
	return fmt.Sprintf("%x", sha256.Sum256(encoded))
}

// difference names one respect in which two manifests differ. It returns "" if they are equal.
func (m manifest) difference(other manifest) string {
	switch {
	case m.Format != other.Format:
		return "format version"
	case digest(m.Algorithm) != digest(other.Algorithm):
		return "algorithm, script text or parameters"
	case digest(m.Scope) != digest(other.Scope):
		return "bounds or options"
	case digest(m.Properties) != digest(other.Properties):
		return "properties"
	case m.Tasks != other.Tasks:
		return "number of shards"
	}
	return ""
}

// A folder holds one sweep's manifest, task script, results and logs.
type folder struct {
	// path is as the user gave it, and is for messages. absolute is for the tasks.
	path, absolute string
	manifest       manifest
	// properties are those that the sweep checks.
	properties []model.Property
	// byClasses is the answer of [folder.needsClasses].
	byClasses bool
	// joins is the answer of [folder.needsJoining].
	joins bool
}

var unsafeInName = regexp.MustCompile(`[^A-Za-z0-9_-]+`)

// openFolder opens or creates the folder for a sweep. An empty path means a folder that is named after the sweep.
func openFolder(path string, wanted manifest) (*folder, error) {
	if path == "" {
		name := strings.TrimSuffix(filepath.Base(wanted.Algorithm.Name), ".star")
		name = unsafeInName.ReplaceAllString(name, "_")
		path = filepath.Join("cocheck-slurm", fmt.Sprintf("%.40s-%.12s", name, digest(wanted)))
	}
	if err := os.MkdirAll(path, 0o777); err != nil {
		return nil, fmt.Errorf("cannot make the folder for Slurm's results: %w", err)
	}
	absolute, err := filepath.Abs(path)
	if err == nil {
		absolute, err = filepath.EvalSymlinks(absolute)
	}
	if err != nil {
		return nil, err
	}
	f := &folder{path: path, absolute: absolute, manifest: wanted}
	return f, f.claim()
}

// claim writes the manifest into an empty folder, or checks that the one there is for this sweep.
func (f *folder) claim() error {
	path := filepath.Join(f.path, manifestName)
	content, err := text.ReadFile(path, maxResultBytes)
	if errors.Is(err, fs.ErrNotExist) {
		if entries, err := os.ReadDir(f.path); err != nil || len(entries) > 0 {
			return errors.Join(fmt.Errorf("%s holds other files: give --slurm-dir a new or empty folder", f.path), err)
		}
		return writeJSON(f, manifestName, f.manifest)
	}
	var found manifest
	if err == nil {
		err = json.Unmarshal([]byte(content), &found)
	}
	if err != nil {
		return fmt.Errorf("%s is damaged (%w): give --slurm-dir a new folder", path, err)
	}
	if err := f.refuseNewerResults(); err != nil {
		return err
	}
	difference := found.difference(f.manifest)
	if difference == "" {
		return nil
	}
	if f.misreadEarlier(found) {
		return writeJSON(f, manifestName, f.manifest)
	}
	return fmt.Errorf("%s is for a sweep that differs in its %s: give --slurm-dir a new folder, or leave it out",
		f.path, difference)
}

func writeJSON[T manifest | destination](f *folder, name string, data T) error {
	return results.WriteFile(filepath.Join(f.path, name), func(w io.Writer) error {
		return json.NewEncoder(w).Encode(data)
	})
}

// A destination records where tasks were last submitted.
type destination struct {
	Format   int    `json:"format"`
	Clusters string `json:"clusters"`
}

func (f *folder) recordClusters(clusters string) error {
	return writeJSON(f, destinationName, destination{Format: manifestFormat, Clusters: clusters})
}

// lastClusters returns where tasks were last submitted, if the folder has a readable record of that.
func (f *folder) lastClusters() (clusters string, known bool) {
	var last destination
	content, err := text.ReadFile(filepath.Join(f.path, destinationName), maxResultBytes)
	if err != nil {
		return "", false
	}
	err = json.Unmarshal([]byte(content), &last)
	return last.Clusters, err == nil && last.Format == manifestFormat
}

// jobName is the same for all tasks that write this sweep to this folder.
func (f *folder) jobName() string {
	return fmt.Sprintf("cocheck-%.12s", digest(f.absolute+digest(f.manifest)))
}

func (f *folder) file(name string, shard int) string {
	return filepath.Join(f.path, fmt.Sprintf(name, strconv.Itoa(shard)))
}

func (f *folder) resultPath(shard int) string { return f.file(resultName, shard) }

// names lists the folder. That is one request to a network file system however
// many shards there are, and it shows a new file sooner than asking for it by name.
func (f *folder) names() map[string]bool {
	entries, _ := os.ReadDir(f.path) // If the folder is unreadable, reading the results reports that in the end.
	names := map[string]bool{}
	for _, entry := range entries {
		names[entry.Name()] = true
	}
	return names
}

func (f *folder) read(shard int) (*results.Sweep, error) {
	content, err := text.ReadFile(f.resultPath(shard), maxResultBytes)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, errNoResult
	}
	if err != nil {
		return nil, err
	}
	sweep, err := results.ReadSweep(content)
	if err != nil {
		return nil, fmt.Errorf("its result is damaged: %w", err)
	}
	return sweep, nil
}

// result returns a shard's result if that is of this sweep, was not interrupted and is not outdated.
func (f *folder) result(shard int) (*results.Sweep, error) {
	sweep, err := f.read(shard)
	switch {
	case err != nil:
		return nil, err
	case sweep.Shard == nil || sweep.Shard.Index != shard:
		return nil, errors.New("its file holds the result of another shard")
	case sweep.Stop == results.StopInterrupt:
		return nil, errors.New("it was cancelled or ran out of time")
	case f.byClasses && sweep.ByParts, f.joins && !sweep.JoinsNumberings:
		return nil, errors.New("its instances were dealt out in another way than those of the other shards")
	case sweep.IsOutdated(f.properties):
		return nil, errOutdated
	}
	if difference := describe(sweep, sweep.Shard.Count).difference(f.manifest); difference != "" {
		return nil, fmt.Errorf("it ran a sweep that differs in its %s", difference)
	}
	return sweep, nil
}

// discard removes what an earlier task left, so that it is not taken for the next one's.
func (f *folder) discard(shard int) error {
	for _, name := range []string{resultName, logName} {
		if err := os.Remove(f.file(name, shard)); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	return nil
}

// logSummary quotes the last line of a shard's log, or says that there is none.
func (f *folder) logSummary(shard int) string {
	const longestLog = 16 << 20
	path := f.file(logName, shard)
	log, err := text.ReadFile(path, longestLog)
	if errors.Is(err, fs.ErrNotExist) {
		return "it has no log, so it never started or cannot see " + f.path
	}
	log = strings.TrimSpace(log)
	if log == "" {
		return "see " + path
	}
	return fmt.Sprintf("%s ends with %.300q", path, lastLine(log))
}

func lastLine(lines string) string { return lines[strings.LastIndex(lines, "\n")+1:] }
