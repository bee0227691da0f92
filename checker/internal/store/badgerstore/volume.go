package badgerstore

import (
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/dgraph-io/badger/v4"
)

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

// A volume is one Badger database. A checkpoint seals it: Files is then set, and
// the volume is only ever opened for reading.
type volume struct {
	ID    uint64             `json:"id"`
	Files map[string]fileSum `json:"files"`
	// Bytes counts all frames ever written to it.
	Bytes int64 `json:"bytes"`

	// A volume has a writer until it is sealed, and after that a reader while it is open.
	writer *writer
	reader *badger.DB
}

type fileSum struct {
	Size  int64  `json:"size"`
	CRC32 uint32 `json:"crc32c"`
}

func (v *volume) name() string { return volumePrefix + strconv.FormatUint(v.ID, 10) }

func isVolumeName(name string) bool {
	number, found := strings.CutPrefix(name, volumePrefix)
	_, err := strconv.ParseUint(number, 10, 64)
	return found && err == nil
}

// database returns a volume's database, and opens a sealed one on first use.
func (s *Store) database(v *volume) (db *badger.DB, err error) {
	if v.writer != nil {
		return v.writer.db, s.ioError(v.writer.log.err())
	}
	if v.reader == nil {
		v.reader, err = openBadger(badgerOptions(filepath.Join(s.dir, v.name())).WithReadOnly(true))
	}
	return v.reader, s.ioError(err)
}

// writingVolume returns the volume that takes new frames, and creates it if there is none.
func (s *Store) writingVolume() *volume {
	if s.writing == nil {
		s.manifest.LastID++
		s.writing = &volume{ID: s.manifest.LastID}
		s.writing.writer = newWriter(filepath.Join(s.dir, s.writing.name()), s.logSize())
	}
	return s.writing
}

// logSize returns the size of a new volume's value logs. It grows with the store,
// so that a large store has few files and a small one has no huge sparse ones.
func (s *Store) logSize() int64 {
	var stored int64
	for _, v := range s.manifest.Volumes {
		stored += v.Bytes
	}
	return min(max(stored/16, 8<<20), 1<<30)
}

// closeVolumes closes every database. The writer comes last, because closing it creates
// files, for which it may need the file descriptors that the readers had.
func (s *Store) closeVolumes() (err error) {
	for _, v := range s.manifest.Volumes {
		if v.reader != nil {
			err = errors.Join(err, v.reader.Close())
			v.reader = nil
		}
	}
	if s.writing != nil {
		err = errors.Join(err, s.writing.writer.close())
	}
	return s.ioError(err)
}

// seal records the files of a closed volume and makes sure that they are on disk.
func (s *Store) seal(v *volume) error {
	dir := filepath.Join(s.dir, v.name())
	entries, err := os.ReadDir(dir)
	if err != nil {
		return s.ioError(err)
	}
	v.Files = map[string]fileSum{}
	for _, entry := range entries {
		path := filepath.Join(dir, entry.Name())
		// This file has statistics for Badger's garbage collection, which the store never runs.
		if entry.Name() == discardName {
			err = errors.Join(err, os.Remove(path))
			continue
		}
		sum, sumErr := sumFile(path, true)
		v.Files[entry.Name()] = sum
		err = errors.Join(err, sumErr)
	}
	return s.ioError(errors.Join(err, syncFolder(dir), syncFolder(s.dir)))
}

// verify compares the files of a sealed volume with their recorded checksums.
func (s *Store) verify(v *volume) error {
	for name, want := range v.Files {
		file := filepath.Join(v.name(), name)
		got, err := sumFile(filepath.Join(s.dir, file), false)
		switch {
		case errors.Is(err, fs.ErrNotExist):
			return s.Damaged(file + " is missing")
		case err != nil:
			return s.ioError(err)
		case got.Size != want.Size:
			return s.Damaged(fmt.Sprintf("%s has %d bytes instead of %d", file, got.Size, want.Size))
		case got != want:
			return s.Damaged(file + " does not match its checksum")
		}
	}
	return nil
}

// sumFile returns a file's size and checksum. With sync it also flushes the file to disk.
func sumFile(path string, sync bool) (fileSum, error) {
	access := os.O_RDONLY
	if sync {
		access = os.O_RDWR
	}
	file, err := os.OpenFile(path, access, 0)
	if err != nil {
		return fileSum{}, err
	}
	sum := crc32.New(castagnoli)
	size, err := io.Copy(sum, file)
	if sync {
		err = errors.Join(err, file.Sync())
	}
	return fileSum{size, sum.Sum32()}, errors.Join(err, file.Close())
}
