package badgerstore

import (
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"

	"github.com/cocheck/cocheck/checker/internal/store"
)

// reserve is left free on the disk, so that a store stops well before the disk is full.
const reserve = 16 << 20

// freeBytes is a variable so that tests can fill the disk.
var freeBytes = diskFree

// ensureSpace returns an error unless so many bytes can be written without touching the reserve.
func (s *Store) ensureSpace(bytes int64) error {
	free, err := freeBytes(s.dir)
	if err != nil {
		return s.ioError(err)
	}
	if need := uint64(bytes + reserve); free < need {
		return fmt.Errorf("the disk of the store %s is nearly full, with %d MiB free: "+
			"free some space, and the same command resumes", s.dir, free>>20)
	}
	return nil
}

// probeSpace checks that a new file of the given size can be written in dir, by
// writing one. Nothing else shows a quota or a shortage of inodes everywhere.
func probeSpace(dir string, bytes int64) error {
	file, err := os.CreateTemp(dir, store.ScratchPrefix)
	if err != nil {
		return err
	}
	err = file.Truncate(bytes)
	if err == nil {
		err = errors.Join(allocate(file.Name(), 0, bytes), file.Truncate(0))
	}
	return errors.Join(err, file.Close(), os.Remove(file.Name()))
}

// allocate gives disk space to a range of a sparse file, so that writing there
// through a memory map cannot fault. It changes neither content nor size.
func allocate(path string, offset, length int64) error {
	if runtime.GOOS == "windows" {
		return nil // A file is not sparse there unless it asks to be.
	}
	file, err := os.OpenFile(path, os.O_RDWR, 0)
	if err != nil {
		return err
	}
	err = fallocate(file, offset, length)
	if errors.Is(err, errors.ErrUnsupported) {
		err = rewrite(file, offset, length)
	}
	return errors.Join(err, file.Close())
}

// rewrite fills the holes in a range by writing back what it reads there.
func rewrite(file *os.File, offset, length int64) error {
	from := io.NewSectionReader(file, offset, length)
	to := io.NewOffsetWriter(file, offset)
	_, err := io.CopyBuffer(to, from, make([]byte, 256<<10))
	return err
}

// probeDescriptors checks that dir can be opened count times at once.
func probeDescriptors(dir string, count int) error {
	if count == 0 {
		return nil
	}
	folder, err := os.Open(dir)
	if err != nil {
		return err
	}
	return errors.Join(probeDescriptors(dir, count-1), folder.Close())
}
