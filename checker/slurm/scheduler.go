package slurm

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/cocheck/cocheck/internal/words"
)

// A scheduler runs Slurm's commands for the tasks of one folder. It finds the tasks by
// their job name, which also works for a run that was killed before it learned its job ID.
type scheduler struct {
	jobName string
	// clusters is the value of --clusters, or "" for the local cluster.
	clusters string
}

// environmentClusters returns the clusters that sbatch would submit to. Of the
// two variables, squeue reads only the first.
func environmentClusters() string {
	return cmp.Or(os.Getenv("SLURM_CLUSTERS"), os.Getenv("SBATCH_CLUSTERS"))
}

func (s scheduler) clusterArguments() []string {
	if s.clusters == "" {
		return nil
	}
	return []string{"--clusters=" + s.clusters}
}

func (s scheduler) cancelCommand() string {
	return words.Command(slices.Concat([]string{"scancel"}, s.clusterArguments(), []string{"--name=" + s.jobName})...)
}

// queue returns the tasks by shard. It names the user, so that the controller need not send everybody's jobs.
func (s scheduler) queue(ctx context.Context) (map[int]task, error) {
	listing, err := call(ctx, "squeue", append(s.clusterArguments(),
		"--noheader", "--array", "--all", "--states=all",
		"--user="+strconv.Itoa(os.Getuid()), "--name="+s.jobName, "--format="+queueFormat))
	return parseQueue(listing), err
}

// submit queues a script once for each of some shards, with the logs in dir, and returns the ID of the job array.
func (s scheduler) submit(
	ctx context.Context, site []string, dir string, shards []int, script string,
) (job string, err error) {
	logs := strings.ReplaceAll(dir, "%", "%%") + "/" + fmt.Sprintf(logName, "%a")
	answer, err := call(ctx, "sbatch", slices.Concat(site, s.clusterArguments(), []string{
		"--parsable", "--job-name=" + s.jobName, "--array=" + ranges(shards), "--output=" + logs, script,
	}))
	// A site's plug-in may print before the answer, which is ID or ID;cluster.
	job, _, _ = strings.Cut(lastLine(strings.TrimSpace(answer)), ";")
	return job, err
}

var (
	// ignoredSettings matches the variables that are kept from Slurm's commands. They
	// would hide tasks, override the cluster, make sbatch block, divert the logs, or
	// pass the allocation that cocheck itself runs in on to the tasks.
	ignoredSettings = regexp.MustCompile(
		`^(SQUEUE_|SLURM_MEM_PER_|(SLURM_CLUSTERS|SBATCH_(CLUSTERS|WAIT|ERROR))=)`)
	// outageMessages matches what Slurm says while its controller is busy, restarting or failing over.
	outageMessages = regexp.MustCompile(`(?i)unable to contact slurm controller|standby mode|timed out|` +
		`zero bytes were transmitted|temporarily un|connection re(fused|set)|transport endpoint`)
)

// isOutage reports whether a command that failed may succeed if it is repeated.
func isOutage(err error) bool {
	_, exited := errors.AsType[*exec.ExitError](err)
	return exited && outageMessages.MatchString(err.Error())
}

// call runs one of Slurm's commands, and returns its standard output.
func call(ctx context.Context, program string, arguments []string) (string, error) {
	command := exec.CommandContext(ctx, program, arguments...)
	command.Env = slices.DeleteFunc(os.Environ(), ignoredSettings.MatchString)
	// Where a site wraps the command in a script, its children would keep the pipes open after an interrupt.
	command.WaitDelay = 2 * time.Second
	var complaint bytes.Buffer
	command.Stderr = &complaint
	output, err := command.Output()
	if errors.Is(err, exec.ErrNotFound) {
		return "", fmt.Errorf("%s is not on the PATH: "+
			"run --slurm on a Slurm login node, or split the sweep with --shard", program)
	}
	if err != nil && !errors.Is(err, exec.ErrWaitDelay) {
		return "", fmt.Errorf("%s failed (%w): %s", program, err, strings.TrimSpace(complaint.String()))
	}
	return string(output), nil
}

// ranges writes ascending numbers as 1-3,5.
func ranges(numbers []int) string {
	var parts []string
	for len(numbers) > 0 {
		length := 1
		for length < len(numbers) && numbers[length] == numbers[0]+length {
			length++
		}
		part := strconv.Itoa(numbers[0])
		if length > 1 {
			part += "-" + strconv.Itoa(numbers[length-1])
		}
		parts = append(parts, part)
		numbers = numbers[length:]
	}
	return strings.Join(parts, ",")
}
