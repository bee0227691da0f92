//go:build unix

package badgerstore

import "golang.org/x/sys/unix"

func diskFree(dir string) (uint64, error) {
	var stat unix.Statfs_t
	err := unix.Statfs(dir, &stat)
	return stat.Bavail * uint64(stat.Bsize), err
}
