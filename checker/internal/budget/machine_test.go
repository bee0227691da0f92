package budget

import (
	"testing"
	"testing/fstest"
)

func TestTheTightestControlGroupCounts(t *testing.T) {
	for want, files := range map[int64]map[string]string{
		1000: {},
		300: {
			"proc/self/cgroup":                  "0::/job/step\n",
			"sys/fs/cgroup/job/step/memory.max": "max\n",
			"sys/fs/cgroup/job/memory.max":      "300\n",
		},
		250: {
			"proc/self/cgroup":              "0::/job\n",
			"sys/fs/cgroup/job/memory.max":  "400\n",
			"sys/fs/cgroup/job/memory.high": "250\n",
		},
		400: {
			"proc/self/cgroup":              "0::/job\n",
			"sys/fs/cgroup/job/memory.max":  "400\n",
			"sys/fs/cgroup/job/memory.high": "max\n",
		},
		200: {
			"proc/self/cgroup":         "0::/\n",
			"sys/fs/cgroup/memory.max": "200\n",
		},
		100: {
			"proc/self/cgroup":                           "3:cpu:/a\n2:memory:/docker/x\n",
			"sys/fs/cgroup/memory/memory.limit_in_bytes": "100\n",
		},
	} {
		root := fstest.MapFS{}
		for name, content := range files {
			root[name] = &fstest.MapFile{Data: []byte(content)}
		}
		if got := cgroupLimit(root, 1000); got != want {
			t.Errorf("got %d, want %d", got, want)
		}
	}
}

// FuzzLimits checks that no file or variable makes the limit zero, negative or higher.
func FuzzLimits(f *testing.F) {
	f.Add("0::/a\n", "300\n", "4G", "2(x3),1")
	f.Add("1:memory:../..", "-1", "9223372036854775807T", "9223372036854775807")
	f.Fuzz(func(t *testing.T, groups, limit, memory, cpus string) {
		const machine = 1 << 40
		root := fstest.MapFS{
			"proc/self/cgroup":          {Data: []byte(groups)},
			"sys/fs/cgroup/memory.high": {Data: []byte(limit)},
		}
		variables := map[string]string{"SLURM_MEM_PER_CPU": memory, "SLURM_CPUS_ON_NODE": cpus}
		getenv := func(name string) string { return variables[name] }
		if got := cgroupLimit(root, slurmLimit(getenv, machine)); got <= 0 || got > machine {
			t.Errorf("got %d", got)
		}
	})
}
