package badgerstore

import (
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"syscall"
	"testing"

	"github.com/cocheck/cocheck/checker/internal/store"
	"github.com/cocheck/cocheck/internal/testdisk"
	"github.com/cocheck/cocheck/internal/testlength"
)

// A quota is a full disk that statfs does not show. Any write that the store
// has not prepared for ends this test with SIGBUS.
func TestAQuotaIsAnErrorAndLosesNothing(t *testing.T) {
	disk := testdisk.New(t)
	freeBytes = func(string) (uint64, error) { return 1 << 40, nil }
	defer func() { freeBytes = diskFree }()
	dir := filepath.Join(disk.Path, "store")
	s := open(t, dir)
	var saved store.Stream
	must(t, s.Append(&saved, frameOf(1)))
	must(t, s.Commit(json.RawMessage("1")))
	must(t, s.Close())

	check := func(free int, errs ...error) {
		t.Helper()
		if slices.ContainsFunc(errs, func(err error) bool { return !errors.Is(err, syscall.ENOSPC) }) {
			t.Fatalf("with %d bytes free: got %v", free, errs)
		}
		must(t, s.Close())
		disk.Limit(1<<30, 1000)
		wantCheckpoint(t, dir, saved)
	}
	for frameBytes, quotas := range map[int][]int{
		250:     {0, 4 << 20, 4 << 10, 8 << 10, 1 << 20, 2100 << 10, 3200 << 10, 5 << 20},
		30_000:  {3 << 20, 12 << 20, 4 << 20, 8 << 20, 11 << 20, 14 << 20, 20 << 20},
		3 << 20: {8 << 20, 30 << 20},
	} {
		for _, free := range quotas[:testlength.Cases(1, len(quotas))] {
			s = open(t, dir)
			disk.Limit(free, 1000)
			var errs [3]error
			var workers sync.WaitGroup
			for i := range errs {
				workers.Go(func() {
					var stream store.Stream
					for frame := make([]byte, frameBytes); errs[i] == nil; {
						errs[i] = s.Append(&stream, frame)
					}
				})
			}
			workers.Wait()
			check(free, append(errs[:], s.Commit(json.RawMessage("2")))...)
		}
	}

	// Another process uses up the quota between two writes.
	for frameBytes, frames := range map[int]int{0: 0, 1: 20_000, 250: 5000, 30_000: 100} {
		s = open(t, dir)
		var stream store.Stream
		must(t, s.Append(&stream, frameOf(2)))
		disk.Limit(0, 1000)
		for range frames {
			_ = s.Append(&stream, make([]byte, frameBytes)) // Commit reports it again.
		}
		check(0, s.Commit(json.RawMessage("2")))
	}
}

func TestRewriteFindsAFullDisk(t *testing.T) {
	disk := testdisk.New(t)
	disk.Limit(1<<20, 10)
	file, err := os.Create(filepath.Join(disk.Path, "sparse"))
	must(t, err)
	must(t, file.Truncate(2<<20))
	must(t, rewrite(file, 0, 1<<19))
	if err := rewrite(file, 1<<19, 1<<20); !errors.Is(err, syscall.ENOSPC) {
		t.Errorf("got %v", err)
	}
	must(t, file.Close())
}
