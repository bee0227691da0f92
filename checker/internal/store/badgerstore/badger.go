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
	// valueThreshold is the size from which a block goes to the value log instead of the tree.
	valueThreshold = 256

	// These are the names that Badger gives its files.
	valueLogName = "%06d.vlog"
	walName      = "%05d.mem"
	discardName  = "DISCARD"
)

// badgerOptions replaces Badger's defaults, which take hundreds of MiB. Blocks go
// to the value log, so the tree holds little but keys. No key is ever replaced or
// deleted, so compaction would free nothing. It is off, because it creates files
// at moments that the store cannot prepare for.
func badgerOptions(dir string) badger.Options {
	return badger.DefaultOptions(dir).WithBypassLockGuard(true).WithLogger(nil).WithMetricsEnabled(false).
		WithMemTableSize(memtableSize).WithNumMemtables(2).WithBaseTableSize(memtableSize).
		WithNumCompactors(0).WithNumLevelZeroTablesStall(math.MaxInt).WithValueThreshold(valueThreshold).
		WithCompression(options.None).WithBlockCacheSize(0).WithDetectConflicts(false)
}

// openBadger opens a database. Badger exits the process with status 1, which means
// "violated", if it cannot list the folder or open its DISCARD file. So the
// descriptors are tried out first, and the store must open no file meanwhile.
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

// Errorf records an error. Badger retries a failed flush for ever, and its Close
// waits for that. So this ends the flushing goroutine, whose deferred call then
// lets Close go on.
func (l *errorLog) Errorf(format string, arguments ...any) {
	_ = l.record(fmt.Errorf(strings.TrimSpace(format), arguments...))
	if strings.HasPrefix(format, "error flushing memtable") {
		runtime.Goexit()
	}
}

func (*errorLog) Warningf(string, ...any) {}
func (*errorLog) Infof(string, ...any)    {}
func (*errorLog) Debugf(string, ...any)   {}
