package budget

import (
	"fmt"
	"os"

	"golang.org/x/sys/unix"
)

// addressSpaceLimit lowers available to what `ulimit -v` leaves beyond the
// address space that the runtime has already reserved.
func addressSpaceLimit(available int64) int64 {
	var limit unix.Rlimit
	err := unix.Getrlimit(unix.RLIMIT_AS, &limit)
	if err != nil || limit.Cur >= 1<<62 {
		return available
	}
	var reservedPages int64
	if statm, err := os.ReadFile("/proc/self/statm"); err == nil {
		_, _ = fmt.Sscan(string(statm), &reservedPages) // If that fails, nothing counts as reserved.
	}
	const least = 32 << 20
	left := int64(limit.Cur) - reservedPages*int64(os.Getpagesize())
	return min(available, max(left, least))
}
