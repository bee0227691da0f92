package slurm

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
)

const (
	pending   = "PENDING"
	completed = "COMPLETED"
	// queueFormat asks for the array's job ID, the index, the state, and the reason, which may have spaces.
	queueFormat = "%F %K %T %r"
)

// A task is what squeue says of one member of a job array. The zero value is a
// task that it does not list: Slurm purges a job some minutes after its end.
type task struct {
	job           int
	state, reason string
}

// active reports whether a task is queued or running. An unknown state counts as
// active, so that a state added to Slurm never causes a second submission.
func (t task) active() bool {
	return !slices.Contains([]string{
		"", completed, "CANCELLED", "FAILED", "TIMEOUT", "OUT_OF_MEMORY",
		"NODE_FAIL", "BOOT_FAIL", "DEADLINE", "PREEMPTED", "REVOKED",
	}, t.state)
}

// mayHaveSucceeded reports whether a task has ended, and not in a failure that Slurm knows of.
func (t task) mayHaveSucceeded() bool { return t.state == completed || t.state == "" }

// permanentReasons matches the reasons that no amount of waiting removes, since the
// job asks for what it cannot have. It leaves out those that can also be
// temporary: PartitionNodeLimit may mean drained nodes, and InvalidAccount a stale cache.
var permanentReasons = regexp.MustCompile(`^(Partition(TimeLimit|Config)|BadConstraints|DependencyNeverSatisfied|` +
	`InvalidQOS|MaxMemPerLimit|(Account|QOS)NotAllowed|QOSMin\w+|(QOS|Assoc)Max\w+Per(Job|Node)(Limit)?)\b`)

// cannotStart reports whether a task stays queued until somebody changes it or the cluster.
func (t task) cannotStart() bool { return t.state == pending && permanentReasons.MatchString(t.reason) }

// parseQueue returns each shard's active task, or else its latest. It skips the
// "CLUSTER: name" headings, and what is left of an array that was cancelled
// before it started, which has no index.
func parseQueue(listing string) map[int]task {
	tasks := map[int]task{}
	for line := range strings.Lines(listing) {
		fields := strings.Fields(line)
		if len(fields) < 3 {
			continue
		}
		job, jobErr := strconv.Atoi(fields[0])
		shard, shardErr := strconv.Atoi(fields[1])
		if jobErr != nil || shardErr != nil {
			continue
		}
		t := task{job: job, state: fields[2], reason: strings.Join(fields[3:], " ")}
		old := tasks[shard]
		if t.active() || !old.active() && t.job > old.job {
			tasks[shard] = t
		}
	}
	return tasks
}
