package badgerstore

import (
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/dgraph-io/badger/v4"

	"github.com/cocheck/cocheck/checker/internal/store"
)

const (
	// headroom is enough for the files that Badger creates on its own in one
	// write or in Close: a table for one memtable, and the headers of new logs.
	headroom = 2 * memtableSize
	// The value log is allocated in steps that grow with it, between these sizes.
	leastStep, largestStep = 256 << 10, 4 << 20
	// These are a little more than what one write adds to the value log and to the
	// write-ahead log (WAL), beyond its value.
	valueLogOverhead, walOverhead = 64, 72
	// A value that goes to the value log has a pointer of this size in the write-ahead log.
	pointerBytes = 12
)

// A writer fills a new Badger database without letting it run out of space.
//
// Badger writes to sparse files through memory maps, from its own goroutines. If
// a page then gets no disk space, the process dies of SIGBUS. So the writer
// allocates both logs ahead of Badger, and checks that there is headroom for the
// files that Badger has yet to create.
//
// After its first error, every call returns that error. Only db and log are safe
// for concurrent use.
type writer struct {
	dir string
	db  *badger.DB
	log errorLog

	// valueLog and wal number the current value log and write-ahead log.
	valueLog, wal int
	// These are upper bounds of what Badger has written to each.
	valueLogUsed, walUsed int64
	// The first allocated bytes of the value log have disk space. Badger begins a new one beyond logSize.
	allocated, logSize int64
}

// newWriter creates a database. If that fails, the writer holds the error.
func newWriter(dir string, logSize int64) *writer {
	w := &writer{dir: dir, valueLog: 1, wal: 1, logSize: logSize}
	_ = w.log.record(w.create())
	return w
}

func (w *writer) create() (err error) {
	if err := os.Mkdir(w.dir, 0o700); err != nil {
		return err
	}
	// Badger would exit the process if it could not create this file. Zeros are its empty content.
	if err := os.WriteFile(filepath.Join(w.dir, discardName), make([]byte, 4096), 0o666); err != nil {
		return err
	}
	if err := w.checkHeadroom(); err != nil {
		return err
	}
	w.db, err = openBadger(badgerOptions(w.dir).WithValueLogFileSize(w.logSize).WithLogger(&w.log))
	if err != nil {
		return err
	}
	return w.allocateWAL()
}

func (w *writer) set(key, value []byte) error {
	if err := w.log.err(); err != nil {
		return err
	}
	if err := w.log.record(w.makeRoom(int64(len(value)))); err != nil {
		return err
	}
	if err := w.db.Update(func(txn *badger.Txn) error { return txn.Set(key, value) }); err != nil {
		return w.log.record(err)
	}
	return w.log.record(w.followNewLogs())
}

// makeRoom prepares for one write. If that may make Badger create a file, the
// headroom is checked anew, since other processes may share the disk or the quota.
func (w *writer) makeRoom(valueBytes int64) error {
	if valueBytes >= valueThreshold {
		w.valueLogUsed += valueLogOverhead + valueBytes
		valueBytes = pointerBytes
	}
	w.walUsed += walOverhead + valueBytes
	if w.valueLogUsed > w.allocated {
		end := w.valueLogUsed + min(max(w.valueLogUsed, leastStep), largestStep)
		if err := allocate(w.path(valueLogName, w.valueLog), w.allocated, end-w.allocated); err != nil {
			return err
		}
		w.allocated = end
		// On a copy-on-write file system, even allocated pages need free space when they are written.
		return w.checkHeadroom()
	}
	// A memtable takes less for an entry than its log does, so the log is full first.
	if w.valueLogUsed > w.logSize || w.walUsed >= memtableSize {
		return w.checkHeadroom()
	}
	return nil
}

// followNewLogs notices when a write has made Badger begin a new log.
func (w *writer) followNewLogs() error {
	if exists(w.path(valueLogName, w.valueLog+1)) {
		w.valueLog++
		w.valueLogUsed = 0
		w.allocated = 0
	}
	if !exists(w.path(walName, w.wal+1)) {
		return nil
	}
	// The old memtable is being flushed to a table, after which its log is deleted.
	// Anything allocated before then could take the space that the table needs.
	for exists(w.path(walName, w.wal)) {
		if err := w.log.err(); err != nil {
			return err
		}
		time.Sleep(time.Millisecond)
	}
	w.wal++
	w.walUsed = 4096 // The entry that began the new log is in it already.
	return w.allocateWAL()
}

func (w *writer) allocateWAL() error {
	// The last entry may begin just short of the memtable's size.
	return allocate(w.path(walName, w.wal), 0, memtableSize+4096)
}

func (w *writer) checkHeadroom() error { return probeSpace(filepath.Dir(w.dir), headroom) }

// close closes the database. Its files are complete only if there is no error.
func (w *writer) close() error {
	if w.db == nil {
		return w.log.err()
	}
	if w.log.err() == nil {
		_ = w.log.record(w.checkHeadroom())
	}
	if w.log.err() != nil {
		w.moveFolderAway()
	}
	err := w.log.record(w.db.Close())
	w.db = nil
	return err
}

// moveFolderAway prepares for closing a database that has failed. Badger's Close flushes the
// memtable, which could end in SIGBUS on a full disk. Without its folder, the flush fails cleanly.
func (w *writer) moveFolderAway() {
	scratch := filepath.Join(filepath.Dir(w.dir), store.ScratchPrefix+filepath.Base(w.dir))
	if err := os.Rename(w.dir, scratch); err != nil {
		_ = os.RemoveAll(w.dir)
	}
}

func (w *writer) path(name string, number int) string {
	return filepath.Join(w.dir, fmt.Sprintf(name, number))
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}
