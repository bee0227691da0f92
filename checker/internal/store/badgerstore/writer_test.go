package badgerstore

import (
	"bytes"
	"encoding/json"
	"hash/crc32"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/cocheck/cocheck/checker/internal/store"
	"github.com/cocheck/cocheck/internal/testlength"
)

// The writer relies on the names of Badger's logs and on when it begins new ones.
func TestWriterFollowsBadgersLogs(t *testing.T) {
	if !testlength.Full() {
		t.Skip("it takes seconds to fill several logs: set COCHECK_FULL_TESTS to run it")
	}
	s := open(t, t.TempDir())
	var large, small store.Stream
	must(t, s.Append(&large, frameOf(1)))
	w := s.writing.writer
	write := func(count int, stream *store.Stream, frame []byte) {
		for range count {
			valueLog, wal := w.valueLog, w.wal
			valueBytes := int64(len(frame) + crc32.Size)
			valueLogFull := w.valueLogUsed+valueLogOverhead+valueBytes > w.logSize
			walFull := w.walUsed >= memtableSize
			must(t, s.Append(stream, frame))
			if w.valueLog != valueLog && !valueLogFull || w.wal != wal && !walFull {
				t.Errorf("frames of %d bytes began a log unforeseen", len(frame))
			}
		}
	}
	write(299, &large, frameOf(1))
	write(4000, &small, make([]byte, 250))
	write(16_000, &small, make([]byte, 300))
	valueLogs, _ := filepath.Glob(filepath.Join(w.dir, "*.vlog"))
	wals, _ := filepath.Glob(filepath.Join(w.dir, "*.mem"))
	followsValueLogs := w.valueLog >= 2 && w.valueLog == len(valueLogs)
	followsWALs := w.wal >= 3 && slices.Equal(wals, []string{w.path(walName, w.wal)})
	if !followsValueLogs || !followsWALs {
		t.Errorf("the writer is at value log %d and write-ahead log %d, and Badger has %v and %v",
			w.valueLog, w.wal, valueLogs, wals)
	}
	last := w.path(valueLogName, w.valueLog)
	allocated := w.allocated
	must(t, s.Commit(nil))
	if written, err := os.Stat(last); err != nil || written.Size() > allocated {
		t.Errorf("Badger wrote beyond the %d bytes allocated: %v, %v", allocated, written, err)
	}
	frames := len(fills(t, s, large))
	must(t, s.Read(small, new([]byte), func([]byte) error { frames++; return nil }))
	if frames != 20_300 {
		t.Errorf("read %d frames", frames)
	}
	must(t, s.Close())
}

// An obstacle in place of its next file makes Badger fail where no probe foresees it.
func TestBadgersOwnFailuresEndTheStoreAndLoseNothing(t *testing.T) {
	for _, c := range []struct {
		obstacle      string
		frames, bytes int
	}{
		{"000001.sst", 1, 250}, // The flush in Close fails.
		{"000001.sst", 8000, 250},
		{"000002.vlog", 300, 30_000},
		{"00002.mem", 8000, 250},
	} {
		s := open(t, t.TempDir())
		var stream store.Stream
		must(t, s.Append(&stream, frameOf(1)))
		must(t, s.Commit(json.RawMessage("1")))
		saved := stream
		must(t, s.Append(&stream, frameOf(2)))
		// A dangling link is in Badger's way, but the writer does not take it for a new log.
		if err := os.Symlink("nowhere/at/all", filepath.Join(s.writing.writer.dir, c.obstacle)); err != nil {
			must(t, s.Close())
			t.Skip("cannot make a symbolic link")
		}
		for range c.frames {
			_ = s.Append(&stream, make([]byte, c.bytes)) // Other workers go on for a while after one has failed.
		}
		if err := s.Commit(json.RawMessage("2")); err == nil || !strings.Contains(err.Error(), c.obstacle) {
			t.Errorf("%+v: got %v", c, err)
		}
		must(t, s.Close())
		wantCheckpoint(t, s.dir, saved)
	}
}

// wantCheckpoint checks that a store has its first checkpoint, of one frame, and nothing else.
func wantCheckpoint(t *testing.T, dir string, saved store.Stream) {
	t.Helper()
	s := open(t, dir)
	entries, err := os.ReadDir(dir)
	must(t, err)
	if got := fills(t, s, saved); !slices.Equal(got, []int{1}) || string(s.State()) != "1" || len(entries) != 3 {
		t.Errorf("got %v and %s in %v", got, s.State(), entries)
	}
	must(t, s.Close())
}

func TestRewriteKeepsContentAndSize(t *testing.T) {
	path := filepath.Join(t.TempDir(), "sparse")
	file, err := os.Create(path)
	must(t, err)
	want := slices.Concat(make([]byte, 300_000), frameOf(7), make([]byte, 1000))
	must(t, file.Truncate(int64(len(want))))
	_, err = file.WriteAt(frameOf(7), 300_000)
	must(t, err)
	must(t, rewrite(file, 10, 1<<20))
	must(t, file.Close())
	if got, err := os.ReadFile(path); err != nil || !bytes.Equal(got, want) {
		t.Errorf("got %d bytes, %v", len(got), err)
	}
}
