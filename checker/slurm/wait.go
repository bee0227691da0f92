package slurm

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/cocheck/cocheck/checker"
)

const (
	// The folder is listed often, since that costs little and shows every success.
	firstLook, longestLook = 100 * time.Millisecond, 5 * time.Second
	// Each squeue loads a controller that the whole site shares. It is needed only to learn of failures.
	firstPoll, longestPoll = 2 * time.Second, time.Minute
	// A network file system may show a file this long after it was written.
	fileDelay = time.Minute
	// A backup controller takes over after SlurmctldTimeout, which is 2 minutes by default and often 5.
	longestOutage = 10 * time.Minute
)

// wait returns once every shard has a result or can no longer get one. It lists
// the folder often and polls Slurm seldom, and both pauses grow as time goes on.
func (r *run) wait(ctx context.Context) error {
	r.outageSince = time.Time{}
	r.noteReasons()
	pollPause := firstPoll
	nextPoll := time.Now().Add(firstPoll)
	lastActive := time.Now()
	// unusable has the shards whose file was read in vain since the last poll.
	unusable := map[int]bool{}
	// blocked has the shards that could not start at each of the last two polls.
	var blocked []int
	for pause := firstLook; len(r.finished) < r.array.Tasks; pause = min(pause*5/4, longestLook) {
		if err := sleep(ctx, min(pause, time.Until(nextPoll))); err != nil {
			return err
		}
		if !time.Now().Before(nextPoll) {
			before := r.tasks
			if err := r.poll(ctx); err != nil {
				return err
			}
			blocked = r.unfinished(func(shard int) bool {
				return before[shard].cannotStart() && r.tasks[shard].cannotStart()
			})
			pollPause = min(2*pollPause, longestPoll)
			nextPoll = time.Now().Add(pollPause)
			clear(unusable)
		}
		r.collect(unusable)
		r.reportProgress()

		active := r.unfinished(func(shard int) bool { return r.tasks[shard].active() })
		// late has the shards whose task has ended, and whose result may yet show up.
		late := r.unfinished(func(shard int) bool { return r.tasks[shard].mayHaveSucceeded() && !unusable[shard] })
		switch {
		case len(active) > 0 && slices.Equal(active, blocked):
			return r.blockedError(blocked)
		case len(active) > 0:
			lastActive = time.Now()
		case len(late) == 0 || time.Since(lastActive) > fileDelay:
			return nil
		default:
			r.note("all tasks have ended; waiting up to %.0f s for the file system to show the last results",
				fileDelay.Seconds())
		}
	}
	return nil
}

func (r *run) blockedError(blocked []int) error {
	return fmt.Errorf("shards %s of %d can never start, for the reason %s: "+
		"end them with `%s`, and run the command again with other --sbatch options",
		ranges(blocked), r.array.Tasks, r.tasks[blocked[0]].reason, r.scheduler.cancelCommand())
}

// poll updates the tasks. If squeue fails they stay as they were, until it has failed for too long.
func (r *run) poll(ctx context.Context) error {
	tasks, err := r.scheduler.queue(ctx)
	if err != nil {
		if ctx.Err() == nil && r.tolerate(err) {
			return nil
		}
		return fmt.Errorf("%w; the tasks run on, and the same command waits for them", err)
	}
	// How a task ended stays known after Slurm has purged it.
	for shard, old := range r.tasks {
		if _, listed := tasks[shard]; !listed && !old.active() {
			tasks[shard] = old
		}
	}
	r.tasks = tasks
	r.outageSince = time.Time{}
	r.noteReasons()
	return nil
}

// tolerate records a failure of Slurm, and reports whether to try again.
func (r *run) tolerate(err error) bool {
	if r.outageSince.IsZero() {
		r.outageSince = time.Now()
		r.note("%v; trying again for up to %.0f minutes", err, longestOutage.Minutes())
	}
	return time.Since(r.outageSince) < longestOutage
}

// noteReasons tells the user why tasks are queued, once for each reason.
func (r *run) noteReasons() {
	for _, shard := range r.unfinished(func(shard int) bool { return r.tasks[shard].state == pending }) {
		// Some reasons go on with a list of nodes, which keeps changing.
		task := r.tasks[shard]
		reason, _, _ := strings.Cut(task.reason, ",")
		switch reason {
		case "", "None":
		case "JobHeldUser":
			r.note("tasks are queued for the reason %s: `scontrol release %d` lets them start", reason, task.job)
		default:
			r.note("tasks are queued for the reason %s", reason)
		}
	}
}

// collect reads the results that have appeared, and marks the shards whose file is of no use so far.
//
// A result that hit a limit counts only once its task has ended. If this run returned
// sooner, the next one would find the task still active, and would not submit it again.
func (r *run) collect(unusable map[int]bool) {
	names := r.work.names()
	hasNewFile := func(shard int) bool { return !unusable[shard] && names[filepath.Base(r.work.resultPath(shard))] }
	for _, shard := range r.unfinished(hasNewFile) {
		result, err := r.work.result(shard)
		if err != nil || hitLimit(result) && r.tasks[shard].active() {
			unusable[shard] = true
		} else {
			r.finished[shard] = result
		}
	}
}

func (r *run) reportProgress() {
	if r.options.Progress == nil {
		return
	}
	progress := checker.Progress{Phase: "waiting for Slurm", Done: int64(len(r.finished)), Total: int64(r.array.Tasks)}
	for _, result := range r.finished {
		progress.States += result.States
	}
	r.options.Progress(progress)
}

// unfinished returns, in order, the shards that have no result and meet a condition.
func (r *run) unfinished(condition func(shard int) bool) (shards []int) {
	for shard := 1; shard <= r.array.Tasks; shard++ {
		if r.finished[shard] == nil && condition(shard) {
			shards = append(shards, shard)
		}
	}
	return shards
}

func sleep(ctx context.Context, pause time.Duration) error {
	select {
	case <-ctx.Done():
		return ctx.Err()
	case <-time.After(pause):
		return nil
	}
}
