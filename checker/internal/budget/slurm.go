package budget

import (
	"cmp"
	"regexp"
	"strconv"
	"strings"
)

var (
	slurmSize = regexp.MustCompile(`^(\d+)(?:([KMGT])B?)?$`)
	// A list of counts such as 4(x2),8 begins with that of the node that runs the batch script.
	slurmCount = regexp.MustCompile(`^\d+`)
)

// slurmLimit lowers available to the memory that Slurm has allocated to this job
// on this node. By default no control group enforces an allocation, and it shows
// only in the environment.
func slurmLimit(getenv func(string) string, available int64) int64 {
	// count returns the first of some variables that is set to a count, or else 1.
	count := func(names ...string) int64 {
		for _, name := range names {
			if n, err := strconv.ParseInt(slurmCount.FindString(getenv(name)), 10, 64); err == nil && n > 0 {
				return n
			}
		}
		return 1
	}
	for name, units := range map[string]int64{
		"SLURM_MEM_PER_NODE": 1,
		"SLURM_MEM_PER_CPU":  count("SLURM_CPUS_ON_NODE", "SLURM_CPUS_PER_TASK", "SLURM_JOB_CPUS_PER_NODE"),
		"SLURM_MEM_PER_GPU":  count("SLURM_GPUS_ON_NODE"),
	} {
		// A size of zero asks for all of the node's memory.
		if bytes := slurmBytes(getenv(name)) * float64(units); bytes > 0 && bytes < float64(available) {
			available = int64(bytes)
		}
	}
	return available
}

// slurmBytes reads a size, which is in MiB unless it has a suffix. It returns
// zero for anything else. The result is a float so that it cannot overflow.
func slurmBytes(size string) float64 {
	parts := slurmSize.FindStringSubmatch(strings.ToUpper(strings.TrimSpace(size)))
	if parts == nil {
		return 0
	}
	number, _ := strconv.ParseFloat(parts[1], 64) // Too many digits give infinity, which is no limit.
	suffix := cmp.Or(parts[2], "M")
	unit := int64(1024) << (10 * strings.Index("KMGT", suffix))
	return number * float64(unit)
}
