// Package badgerstore implements [store.Store] on the Badger database, with checkpoints
// that survive a crash at any moment.
//
// A store's folder has a manifest and some volumes, each a Badger database of its own.
// New frames go to one volume. A checkpoint seals that volume, which never changes again,
// and then replaces the manifest, which lists every file of every volume with its checksum.
// Opening a store verifies those files and deletes any volume that is not listed. So Badger
// never has to recover from a crash or read a damaged file, and disk space comes back by
// deleting whole volumes.
package badgerstore

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/gofrs/flock"

	"github.com/cocheck/cocheck/checker/internal/store"
)

const (
	manifestName = "cocheck-store.json"
	lockName     = "cocheck-store.lock"
	volumePrefix = "volume-"
)

// A Store is an open folder. It implements [store.Store], which describes its methods.
type Store struct {
	dir  string
	lock *flock.Flock
	// maxMapped is how many bytes of Badger's memory-mapped files may stay resident.
	maxMapped int64

	// mappings is locked for reading while a volume is in use, and for writing while its pages are released.
	mappings sync.RWMutex
	// mappedBaseline is the resident mapped memory that holds no frames, such as the program's code.
	mappedBaseline int64
	// mutex guards everything below. It is also held wherever a file may be opened,
	// so that the descriptors which [openBadger] found free stay free.
	mutex    sync.Mutex
	manifest manifest
	// writing is the volume that takes new frames. It is nil until the first one after a checkpoint.
	writing *volume
	// garbage counts the bytes dropped since the last checkpoint.
	garbage int64
}

// openFolder opens the store for a question, or creates it in a new or empty folder.
// Badger's memory-mapped files take at most about maxMapped bytes of memory.
func openFolder(dir string, question store.Question, maxMapped int64) (*Store, error) {
	if err := claimFolder(dir); err != nil {
		return nil, err
	}
	lock := flock.New(filepath.Join(dir, lockName))
	s := &Store{dir: dir, lock: lock, maxMapped: maxMapped, mappedBaseline: mappedBytes()}
	locked, err := lock.TryLock()
	if err != nil {
		return nil, cmp.Or(limitError(dir, err), fmt.Errorf("cannot lock the store %s: %w", dir, err))
	}
	if !locked {
		return nil, fmt.Errorf("the store %s is in use by another process: wait for it, or name another folder", dir)
	}
	if err := s.load(question); err != nil {
		return nil, errors.Join(err, lock.Unlock())
	}
	return s, nil
}

// claimFolder creates the folder, and refuses one that holds files other than a store's.
func claimFolder(dir string) error {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		unusable := fmt.Errorf("cannot use %s as a store: %w; name a new or empty folder", dir, err)
		return cmp.Or(limitError(dir, err), unusable)
	}
	entries, err := os.ReadDir(dir)
	if err != nil {
		return cmp.Or(limitError(dir, err), fmt.Errorf("cannot use %s as a store: %w", dir, err))
	}
	has := func(name string) bool {
		return slices.ContainsFunc(entries, func(entry fs.DirEntry) bool { return entry.Name() == name })
	}
	if has(manifestName) {
		return nil
	}
	for _, entry := range entries {
		name := entry.Name()
		switch {
		case name == lockName || name == manifestName+draftSuffix || name == "lost+found":
			// A first run that was killed leaves the first two, and the root of a file system has the last.
		case has(lockName) && strings.HasPrefix(name, volumePrefix):
			return damaged(dir, manifestName+" is missing")
		default:
			return fmt.Errorf("the folder %s is not a cocheck store and holds other files, such as %q: "+
				"name a new or empty folder", dir, name)
		}
	}
	return nil
}

// load reads and verifies the last checkpoint, or writes an empty one if there is none.
func (s *Store) load(question store.Question) error {
	err := s.readManifest()
	if errors.Is(err, fs.ErrNotExist) {
		s.manifest = manifest{Question: question, Streams: map[uint64][]extent{}}
		return s.writeManifest()
	}
	if err != nil {
		return err
	}
	differences := describeDifferences(s.manifest.Question, question)
	if len(differences) > 0 {
		return fmt.Errorf("the store %s was made for a different question (%s): "+
			"name another folder, or delete this one", s.dir, strings.Join(differences, "; "))
	}
	for _, v := range s.manifest.Volumes {
		if err := s.verify(v); err != nil {
			return err
		}
	}
	return s.removeUnlisted()
}

// removeUnlisted deletes what no checkpoint refers to.
func (s *Store) removeUnlisted() error {
	entries, err := os.ReadDir(s.dir)
	for _, entry := range entries {
		name := entry.Name()
		listed := slices.ContainsFunc(s.manifest.Volumes, func(v *volume) bool { return v.name() == name })
		if isVolumeName(name) && !listed || strings.HasPrefix(name, store.ScratchPrefix) {
			err = errors.Join(err, os.RemoveAll(filepath.Join(s.dir, name)))
		}
	}
	return s.ioError(err)
}

// Dir implements [store.Store].
func (s *Store) Dir() string { return s.dir }

// Rephrase implements [store.Store].
func (s *Store) Rephrase(question store.Question) { s.manifest.Question = question }

// State returns what the last checkpoint recorded, or nil if there was none.
func (s *Store) State() json.RawMessage { return s.manifest.State }

// Close discards everything written since the last checkpoint, and releases the lock.
func (s *Store) Close() error {
	// An error here concerns only what is discarded, and the next opening deletes whatever remains of that.
	_ = s.closeVolumes()
	_ = s.removeUnlisted()
	return s.lock.Unlock()
}
