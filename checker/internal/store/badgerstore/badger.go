package badgerstore

import (
	"fmt"
	"math"
	"runtime"
	"strings"
	"sync/atomic"

	"github.com/dgraph-io/badger/v4"
	"github.com/dgraph-io/badger/v4/options"
)

const (
	memtableSize = 1 << 20
	// valueThreshold is the size from which a frame goes to the value log instead of the tree.
	valueThreshold = 256

	// These are the names that Badger gives its files.
	valueLogName = "%06d.vlog"
	walName      = "%05d.mem"
	discardName  = "DISCARD"
)

// badgerOptions replaces Badger's defaults, which take hundreds of MiB.
func badgerOptions(dir string) badger.Options {
	return badger.DefaultOptions(dir).
		WithLogger(nil).
		WithMetricsEnabled(false).
		// The store has a lock of its own, and never writes one key twice.
		WithBypassLockGuard(true).
		WithDetectConflicts(false).
		// Frames go to the value log and are compressed already, so the tree holds little but keys.
		WithValueThreshold(valueThreshold).
		WithMemTableSize(memtableSize).
		WithNumMemtables(2).
		WithBaseTableSize(memtableSize).
		WithCompression(options.None).
		WithBlockCacheSize(0).
		// No key is ever replaced or deleted, so compaction would free nothing. It would
		// also create files at moments for which the store cannot reserve disk space.
		WithNumCompactors(0).
		WithNumLevelZeroTablesStall(math.MaxInt)
}

// openBadger opens a database. If Badger cannot list the folder or open its DISCARD file, it
// ends the process with status 1, which to our users means "violated". So this first checks
// that enough file descriptors are free, and the store must open no other file meanwhile.
func openBadger(settings badger.Options) (db *badger.DB, err error) {
	const descriptors = 4 // The DISCARD file is the fourth that Badger holds open.
	if err := probeDescriptors(settings.Dir, descriptors); err != nil {
		return nil, err
	}
	err = catchFaults(func() (err error) {
		db, err = badger.Open(settings)
		return err
	})
	if err != nil {
		return nil, err
	}
	return db, nil
}

// An errorLog keeps the first error of a database. It is Badger's logger, since
// Badger's background goroutines report their errors in no other way.
type errorLog struct{ first atomic.Pointer[error] }

// record keeps err if it is the first, and returns the first.
func (l *errorLog) record(err error) error {
	if err != nil {
		l.first.CompareAndSwap(nil, &err)
	}
	return l.err()
}

func (l *errorLog) err() error {
	if first := l.first.Load(); first != nil {
		return *first
	}
	return nil
}

// Errorf records an error. Badger would retry a failed flush for ever, and its Close would
// wait for that. So in that case this ends the calling goroutine, which is the one that
// flushes. Badger's deferred call in that goroutine then lets Close go on.
func (l *errorLog) Errorf(format string, arguments ...any) {
	_ = l.record(fmt.Errorf(strings.TrimSpace(format), arguments...))
	if strings.HasPrefix(format, "error flushing memtable") {
		runtime.Goexit()
	}
}

func (*errorLog) Warningf(string, ...any) {}
func (*errorLog) Infof(string, ...any)    {}
func (*errorLog) Debugf(string, ...any)   {}
