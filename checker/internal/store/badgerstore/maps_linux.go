package badgerstore

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"golang.org/x/sys/unix"
)

// mappedBytes returns the resident memory of the process that is backed by files.
func mappedBytes() int64 {
	var size, resident, shared int64
	statm, _ := os.ReadFile("/proc/self/statm")
	_, _ = fmt.Sscan(string(statm), &size, &resident, &shared) // Without the file, no pages are ever released.
	return shared * int64(os.Getpagesize())
}

// releaseMaps drops the pages of a store's value logs from the process's resident memory,
// to which they count once they have been touched. Their content stays in the files. No
// frame may be read or written meanwhile, since that can map a log at another address.
// If anything here fails, the pages merely stay until the next checkpoint.
func releaseMaps(dir string) {
	dir, _ = filepath.Abs(dir)
	dir, err := filepath.EvalSymlinks(dir)
	if err != nil {
		return
	}
	maps, _ := os.ReadFile("/proc/self/maps")
	// A line reads like "7f10a000-7f10b000 rw-s 00000000 08:01 42 /dir/volume-1/000001.vlog".
	for line := range strings.Lines(string(maps)) {
		isValueLog := strings.Contains(line, " "+filepath.Join(dir, volumePrefix)) && strings.HasSuffix(line, ".vlog\n")
		if !isValueLog {
			continue
		}
		var start, end uintptr
		var access string
		_, err := fmt.Sscanf(line, "%x-%x %s", &start, &end, &access)
		// Only a shared mapping keeps its changes when its pages are dropped.
		if err == nil && strings.HasSuffix(access, "s") {
			_, _, _ = unix.Syscall(unix.SYS_MADVISE, start, end-start, unix.MADV_DONTNEED)
		}
	}
}
