package suite

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"strings"
	"time"

	"github.com/cocheck/cocheck/checker"
	"github.com/cocheck/cocheck/internal/options"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/properties"
	"github.com/cocheck/cocheck/results"
)

// A Loader finds an algorithm by name or path, as algorithms.Load does.
type Loader func(nameOrPath string, params map[string]string) (*model.Algorithm, error)

// A Job is what one command line or one case of a suite asks for. Fill it in
// with [Job.Set], then call [Job.Prepare], and hand the result to [Job.Describe] and [Job.Save].
type Job struct {
	Name      string
	Algorithm *model.Algorithm
	Instance  model.Instance
	Bounds    checker.Bounds
	Options   checker.Options
	// Hunting is for a hunt. Prepare sets its Instance and Duration.
	Hunting checker.Hunting
	// Timeout is zero if there is none.
	Timeout time.Duration
	// Warnings are about what can be checked but is probably not meant.
	Warnings []string
	// Reads and Writes are the files that the job depends on and replaces.
	// Prepare adds those that it knows of, and refuses a file that is among both.
	Reads, Writes []string

	algorithm string
	// graphFile and graphWarnings say how the graph was read. The warnings are among Warnings too.
	graphFile     *results.GraphFile
	graphWarnings []string
	// values has the settings that are not in the fields above.
	values options.Values
}

// Set gives a value to "algorithm" or to a flag of cocheck check, sweep or
// hunt, named without dashes. The keys property, param and vary add to what they have.
func (j *Job) Set(key, value string) (err error) {
	if key == "algorithm" {
		j.algorithm = value
		if strings.TrimSpace(value) == "" {
			return errors.New("the value is empty")
		}
		return nil
	}
	option := options.Find(key)
	if option == nil || !option.IsKey() {
		return fmt.Errorf("unknown key %q", key)
	}
	// An option sets j.values, which has its own copy of the job's exported fields. Callers
	// may change those fields between calls, so they are copied in before and out after.
	j.copyToValues()
	err = option.Set(&j.values, value)
	j.copyFromValues()
	return err
}

func (j *Job) copyToValues() {
	j.values.Instance = j.Instance
	j.values.Bounds = j.Bounds
	j.values.Options = j.Options
	j.values.Hunting = j.Hunting
	j.values.Timeout = j.Timeout
	j.values.Warnings = j.Warnings
}

func (j *Job) copyFromValues() {
	j.Instance = j.values.Instance
	j.Bounds = j.values.Bounds
	j.Options = j.values.Options
	j.Hunting = j.values.Hunting
	j.Timeout = j.values.Timeout
	j.Warnings = j.values.Warnings
}

// Prepare loads what the job names and makes sure that its reports can be
// written. A job of kind check or replay must have an instance, a hunt may have one,
// and any other must have bounds, unless load is nil: the job then only writes reports.
func (j *Job) Prepare(kind results.Kind, load Loader) error {
	if load == nil {
		return j.checkReports()
	}
	complete := func() error { return j.completeBounds(kind) }
	if kind == results.KindCheck || kind == results.KindReplay {
		complete = j.completeInstance
	}
	if kind == results.KindHunt {
		complete = j.completeHunt
	}
	if err := j.loadAlgorithm(load); err != nil {
		return err
	}
	if err := j.readGraph(); err != nil {
		return err
	}
	if err := complete(); err != nil {
		return err
	}
	return j.checkReports()
}

// Context returns a context that ends when the job's time is up.
func (j *Job) Context(ctx context.Context) (context.Context, context.CancelFunc) {
	if j.Timeout == 0 {
		return context.WithCancel(ctx)
	}
	return context.WithTimeout(ctx, j.Timeout)
}

// A keyError is an error in one key's value, so that a suite can name that key's line.
type keyError struct {
	key   string
	cause error
}

func (e keyError) Error() string { return e.cause.Error() }
func (e keyError) Unwrap() error { return e.cause }

func inKey(key string, err error) error {
	if err == nil {
		return nil
	}
	return keyError{key, err}
}

func (j *Job) loadAlgorithm(load Loader) (err error) {
	name := j.algorithm
	if name == "" {
		return errors.New(`the algorithm is missing: name a built-in or a script, as in algorithm = "terminating"`)
	}
	if strings.ContainsAny(name, `./\`) {
		name = j.values.Path(name)
	}
	j.Algorithm, err = load(name, j.values.Params)
	if err != nil {
		return inKey("algorithm", err)
	}
	j.Bounds.Load = func(params map[string]string) (*model.Algorithm, error) { return load(name, params) }
	for _, file := range j.Algorithm.Files {
		j.Reads = append(j.Reads, filepath.Join(filepath.Dir(j.Algorithm.Name), filepath.FromSlash(file.Path)))
	}
	if len(j.values.Properties) > 0 || j.values.Lemmas {
		j.Options.Properties, err = properties.Select(j.Algorithm, j.values.Properties, j.values.Lemmas)
	}
	return inKey("property", err)
}
