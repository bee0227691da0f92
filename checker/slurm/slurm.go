// Package slurm runs a sweep as a Slurm job array, one shard a task, and merges
// the results. It needs sbatch and squeue, and a folder that all nodes share.
package slurm

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/cocheck/cocheck/checker"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// An Array says how a sweep is run on a cluster.
type Array struct {
	// Tasks is the number of shards.
	Tasks int
	// Command is a program and the arguments with which it runs the same sweep
	// in the current folder. Each task adds --shard, --json and any --store.
	Command []string
	// Dir holds the tasks' results and logs. It defaults to a folder below
	// cocheck-slurm that is named after the sweep.
	Dir string
	// Sbatch has the site's options, such as "--partition=short" or "-t 30".
	Sbatch []string
	// Note, if set, is told what is submitted, what holds it up, and what is left running.
	Note func(string)
}

// Sweep gives the result of [checker.Sweep] by running it as a job array. It
// submits only the shards that have no result and are not queued or running, so
// calling it again finishes an interrupted or partly failed sweep.
//
// If ctx ends first, the tasks run on and the result is inconclusive. A task
// that ends without a result, or that Slurm can never start, is an error that names it.
func Sweep(
	ctx context.Context, algorithm *model.Algorithm, bounds checker.Bounds, options checker.Options, array Array,
) (*results.Sweep, error) {
	if bounds.Shard != nil {
		return nil, errors.New("--slurm makes its own shards: leave out --shard")
	}
	if array.Tasks < 1 || len(array.Command) == 0 {
		return nil, errors.New("a job array needs at least one task, and a command")
	}
	site, err := siteOptions(array.Sbatch)
	if err != nil {
		return nil, err
	}
	unstarted, err := unstartedSweep(algorithm, bounds, options)
	if err != nil {
		return nil, err
	}
	work, err := openFolder(array.Dir, describe(unstarted, array.Tasks))
	if err != nil {
		return nil, err
	}
	work.properties = options.Properties
	if len(work.properties) == 0 {
		work.properties = algorithm.Claims
	}
	work.byClasses = work.needsClasses()
	if work.byClasses && options.Method != results.MethodBFS {
		array.Command = append(slices.Clip(array.Command), "--method=bfs")
	}
	work.joins = work.needsJoining()
	if work.joins && options.Store != "" {
		options.Store += "/joined"
	}
	r := &run{array: array, options: options, work: work, finished: map[int]*results.Sweep{}, noted: map[string]bool{}}
	r.scheduler = scheduler{jobName: work.jobName(), clusters: environmentClusters()}
	err = r.submit(ctx, site)
	if err == nil {
		err = r.wait(ctx)
	}
	if ctx.Err() != nil {
		r.note("the tasks run on: the same command waits for them, and `%s` ends them", r.scheduler.cancelCommand())
		return unstarted, nil
	}
	if err != nil {
		return nil, err
	}
	merged, err := r.merge()
	if err != nil {
		return nil, err
	}
	restoreWarnings(merged, unstarted)
	// The shards may be from a run that was more or less strict than this one.
	merged.Conclude(options.Strict)
	return merged, nil
}

// unstartedSweep runs the sweep with a context that has already ended. That refuses bad bounds
// before anything is queued, and gives the scope and the properties that the tasks' results must have.
func unstartedSweep(
	algorithm *model.Algorithm, bounds checker.Bounds, options checker.Options,
) (*results.Sweep, error) {
	ended, cancel := context.WithCancel(context.Background())
	cancel()
	options.Store = ""
	options.Progress = nil
	return checker.Sweep(ended, algorithm, bounds, options)
}

// A run is one call of [Sweep]: it submits the missing shards, waits, and merges.
type run struct {
	array     Array
	options   checker.Options
	work      *folder
	scheduler scheduler
	// finished has the results read so far, by shard.
	finished map[int]*results.Sweep
	// tasks has what squeue last reported, by shard.
	tasks map[int]task
	// outageSince is when Slurm began to fail, and zero while it answers.
	outageSince time.Time
	// noted has the notes that the user has been given.
	noted map[string]bool
}

// note tells the user something, unless the same has been said before.
func (r *run) note(format string, arguments ...any) {
	note := fmt.Sprintf(format, arguments...)
	if r.array.Note != nil && !r.noted[note] {
		r.noted[note] = true
		r.array.Note(note)
	}
}

// merge joins the results of all shards, or returns an error that says why some have none.
func (r *run) merge() (*results.Sweep, error) {
	const mostNamed = 20
	var parts []results.Part
	var problems []string
	for shard := 1; shard <= r.array.Tasks; shard++ {
		result, err := r.resultOf(shard)
		if err != nil {
			problems = append(problems, r.problem(shard, err))
			continue
		}
		parts = append(parts, results.Part{Name: r.work.resultPath(shard), Sweep: result})
	}
	if len(problems) == 0 {
		return results.MergeFor(parts, r.work.properties)
	}
	if len(problems) > mostNamed {
		problems = append(problems[:mostNamed], fmt.Sprintf("and %d more", len(problems)-mostNamed))
	}
	for _, part := range parts {
		if part.Sweep.Verdict == results.Violated {
			problems = append(problems, "(a violation is already certain: cocheck replay "+part.Name+")")
			break
		}
	}
	return nil, fmt.Errorf("%d of %d shards have no result; run the same command again to resubmit only those:\n  %s",
		r.array.Tasks-len(parts), r.array.Tasks, strings.Join(problems, "\n  "))
}

func (r *run) resultOf(shard int) (*results.Sweep, error) {
	if result := r.finished[shard]; result != nil {
		return result, nil
	}
	return r.work.result(shard)
}

// problem describes a shard that has no result.
func (r *run) problem(shard int, cause error) string {
	problem := fmt.Sprintf("shard %d/%d", shard, r.array.Tasks)
	if task := r.tasks[shard]; task.job != 0 {
		problem += fmt.Sprintf(" (task %d_%d, %s)", task.job, shard, task.state)
	}
	return fmt.Sprintf("%s: %v; %s", problem, cause, r.work.logSummary(shard))
}
