// Package testdisk gives tests a small file system that they can really fill.
package testdisk

import (
	"fmt"
	"os"
	"runtime"
	"testing"

	"golang.org/x/sys/unix"
)

// A Disk is a tmpfs in a mount namespace of its own, so it changes nothing on
// the machine and is gone with the test, however that ends.
type Disk struct {
	// Path is its root. It is valid in any goroutine and in child processes.
	Path string

	t          *testing.T
	mountPoint string
}

// New mounts a disk, or skips the test if the process may not mount. The
// namespace belongs to the calling goroutine's thread, so only that goroutine may call Limit.
func New(t *testing.T) *Disk {
	t.Helper()
	d := &Disk{t: t, mountPoint: t.TempDir()}
	runtime.LockOSThread() // It is never unlocked, so the thread and its namespace end with the goroutine.
	err := unix.Unshare(unix.CLONE_NEWNS)
	if err == nil {
		err = unix.Mount("", "/", "", unix.MS_REC|unix.MS_PRIVATE, "")
	}
	if err == nil {
		err = unix.Mount("tmpfs", d.mountPoint, "tmpfs", 0, "size=1g,nr_inodes=10000")
	}
	if err != nil {
		t.Skipf("cannot mount a small file system: %v", err)
	}
	t.Cleanup(func() {
		if err := unix.Unmount(d.mountPoint, unix.MNT_DETACH); err != nil {
			t.Error(err)
		}
	})
	d.Path = fmt.Sprintf("/proc/%d/task/%d/root%s", os.Getpid(), unix.Gettid(), d.mountPoint)
	return d
}

// Limit leaves so many bytes and inodes free, beyond those in use.
func (d *Disk) Limit(bytes, inodes int) {
	d.t.Helper()
	var stat unix.Statfs_t
	err := unix.Statfs(d.mountPoint, &stat)
	if err == nil {
		usedBytes := int(stat.Blocks-stat.Bfree) * int(stat.Bsize)
		usedInodes := int(stat.Files - stat.Ffree)
		// To tmpfs, a size of zero means no limit.
		limits := fmt.Sprintf("size=%d,nr_inodes=%d", max(usedBytes+bytes, 1), usedInodes+inodes)
		err = unix.Mount("", d.mountPoint, "", unix.MS_REMOUNT, limits)
	}
	if err != nil {
		d.t.Fatal(err)
	}
}
