package budget

import (
	"testing"
	"testing/fstest"
)

func TestTheTightestControlGroupCounts(t *testing.T) {
	for want, files := range map[int64]map[string]string{
		1000: {},
		300:  {"proc/self/cgroup": "0::/job/step\n", "sys/fs/cgroup/job/step/memory.max": "max\n", "sys/fs/cgroup/job/memory.max": "300\n"},
		200:  {"proc/self/cgroup": "0::/\n", "sys/fs/cgroup/memory.max": "200\n"},
		100:  {"proc/self/cgroup": "3:cpu:/a\n2:memory:/docker/x\n", "sys/fs/cgroup/memory/memory.limit_in_bytes": "100\n"},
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
