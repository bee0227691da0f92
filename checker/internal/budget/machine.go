package budget

import (
	"io/fs"
	"os"
	"path"
	"strconv"
	"strings"

	"github.com/pbnjay/memory"
)

// Available returns the memory of the machine, or less if a container, a batch
// job or a resource limit allows less.
func Available() int64 {
	const ifUnknown = 2 << 30
	available := int64(memory.TotalMemory())
	if available <= 0 {
		available = ifUnknown
	}
	available = slurmLimit(os.Getenv, available)
	available = cgroupLimit(os.DirFS("/"), available)
	return addressSpaceLimit(available)
}

// cgroupLimit lowers available to the tightest limit on this process's control
// group or any above it, in either version of the hierarchy.
func cgroupLimit(root fs.FS, available int64) int64 {
	groups, _ := fs.ReadFile(root, "proc/self/cgroup") // Without the file there is no limit.
	// A line reads like "2:memory:/docker/x" in version 1, and like "0::/job/step" in version 2.
	for line := range strings.Lines(string(groups)) {
		fields := strings.SplitN(strings.TrimSpace(line), ":", 3)
		if len(fields) < 3 {
			continue
		}
		controllers := fields[1]
		if controllers != "" && !strings.Contains(controllers, "memory") {
			continue
		}
		for group := path.Clean("/" + fields[2]); ; group = path.Dir(group) {
			available = limitOfGroup(root, group, available)
			if group == "/" {
				break
			}
		}
	}
	return available
}

// limitOfGroup lowers available to the limits that are set on one control group itself.
func limitOfGroup(root fs.FS, group string, available int64) int64 {
	for _, file := range []string{
		path.Join("sys/fs/cgroup", group, "memory.max"),
		// Above this the kernel does not kill the process, but slows it to a crawl.
		path.Join("sys/fs/cgroup", group, "memory.high"),
		path.Join("sys/fs/cgroup/memory", group, "memory.limit_in_bytes"),
	} {
		content, _ := fs.ReadFile(root, file)
		limit, err := strconv.ParseInt(strings.TrimSpace(string(content)), 10, 64)
		if err == nil && limit > 0 {
			available = min(available, limit)
		}
	}
	return available
}
