package slurm

import (
	"context"
	"errors"

	"github.com/cocheck/cocheck/results"
)

// submit queues the missing shards, and tries again while the controller is down.
// An sbatch that timed out may have queued them all the same, so each attempt
// begins by asking what is in the queue.
func (r *run) submit(ctx context.Context, site []string) error {
	for pause := 2 * firstPoll; ; pause = min(2*pause, longestPoll) {
		err := r.submitMissing(ctx, site)
		if !isOutage(err) || !r.tolerate(err) {
			return err
		}
		if err := sleep(ctx, pause); err != nil {
			return err
		}
	}
}

// findTasks asks Slurm for the folder's tasks. If an earlier run sent them to
// other clusters and some are still active there, this run keeps to those.
func (r *run) findTasks(ctx context.Context) (err error) {
	if clusters, known := r.work.lastClusters(); known && clusters != r.scheduler.clusters {
		earlier := scheduler{jobName: r.scheduler.jobName, clusters: clusters}
		tasks, err := earlier.queue(ctx)
		if isOutage(err) {
			return err
		}
		if err != nil {
			r.note("cannot ask for the tasks of the last run, which used another cluster: %v", err)
		}
		for _, t := range tasks {
			if t.active() {
				r.note("the last run used another cluster, and still has tasks there, so this run uses it too")
				r.scheduler = earlier
				r.tasks = tasks
				return nil
			}
		}
	}
	r.tasks, err = r.scheduler.queue(ctx)
	return err
}

// submitMissing asks Slurm before it looks at the folder, so that a task that
// ends in between is seen in one of the two.
func (r *run) submitMissing(ctx context.Context, site []string) error {
	if err := r.findTasks(ctx); err != nil {
		return err
	}
	missing := r.missingShards()
	if len(missing) == 0 {
		return nil
	}
	for _, shard := range missing {
		if err := r.work.discard(shard); err != nil {
			return err
		}
	}
	script, err := r.work.writeScript(r.array.Command, r.options.Store)
	if err != nil {
		return err
	}
	if err := r.work.recordClusters(r.scheduler.clusters); err != nil {
		return err
	}
	job, err := r.scheduler.submit(ctx, site, r.work.absolute, missing, script)
	if err != nil {
		return err
	}
	for _, shard := range missing {
		r.tasks[shard] = task{state: pending}
	}
	r.note("submitted shards %s of %d as Slurm job %s; results and logs go to %s",
		ranges(missing), r.array.Tasks, job, r.work.path)
	return nil
}

// missingShards reads the results that can be kept, and returns the shards that
// have neither such a result nor an active task.
func (r *run) missingShards() (missing []int) {
	outdated := 0
	for shard := 1; shard <= r.array.Tasks; shard++ {
		result, err := r.work.result(shard)
		switch {
		case err == nil && !hitLimit(result):
			r.finished[shard] = result
		case !r.tasks[shard].active():
			missing = append(missing, shard)
			if errors.Is(err, errOutdated) {
				outdated++
			}
		}
	}
	if len(r.finished) > 0 {
		r.note("%d of %d shards already have a result in %s", len(r.finished), r.array.Tasks, r.work.path)
	}
	if outdated > 0 {
		r.note("%d of %d shards are run again: an earlier cocheck wrote their results, "+
			"and could give a wrong answer on this sweep", outdated, r.array.Tasks)
	}
	if active := r.array.Tasks - len(r.finished) - len(missing); active > 0 {
		r.note("%d of %d shards are still queued or running", active, r.array.Tasks)
	}
	return missing
}

// hitLimit reports whether a shard may get further if it is run again with more time or memory.
func hitLimit(result *results.Sweep) bool {
	stopped := func(stop results.Stop) bool { return stop == results.StopTimeout || stop == results.StopMemory }
	return stopped(result.Stop) || result.Undecided != nil && stopped(result.Undecided.Stop)
}
