//go:build !linux

package badgerstore

// Mapped pages are left to the system, which takes them back when memory is short.

func mappedBytes() int64 { return 0 }

func releaseMaps(string) {}
