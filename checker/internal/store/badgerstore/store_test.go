package badgerstore

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/cocheck/cocheck/checker/internal/store"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func open(t *testing.T, dir string) *Store {
	t.Helper()
	s, err := openFolder(dir, store.Question{"ids": "1"}, 1<<20)
	must(t, err)
	return s
}

func frameOf(fill int) []byte { return bytes.Repeat([]byte{byte(fill)}, 30_000) }

// fills reads a stream of frames from [frameOf], and returns the byte that fills each.
func fills(t *testing.T, s *Store, stream store.Stream) (got []int) {
	t.Helper()
	must(t, s.Read(stream, new([]byte), func(payload []byte) error {
		got = append(got, int(payload[0]))
		if !bytes.Equal(payload, frameOf(int(payload[0]))) {
			t.Error("a frame has changed")
		}
		return nil
	}))
	return got
}

func TestCheckpointsKeepWhatIsLiveAndFreeTheRest(t *testing.T) {
	dir := t.TempDir()
	s := open(t, dir)
	var kept, passing store.Stream
	var want []int
	for round := range 20 {
		must(t, s.Append(&kept, frameOf(round)))
		want = append(want, round)
		s.Drop(&passing)
		for range 5 {
			must(t, s.Append(&passing, frameOf(100)))
		}
		must(t, s.Commit(json.RawMessage(`"saved"`)))
	}
	var stored int64
	for _, v := range s.manifest.Volumes {
		stored += v.Bytes
	}
	if len(s.manifest.Volumes) > 5 || stored > 2*25*30_004 {
		t.Errorf("25 live frames take %d bytes in %d volumes", stored, len(s.manifest.Volumes))
	}

	// Nothing after the last checkpoint counts.
	saved := kept
	must(t, s.Append(&kept, frameOf(50)))
	s.Drop(&kept)
	must(t, s.Close())
	s = open(t, dir)
	must(t, s.Append(&saved, frameOf(60)))
	if got := fills(t, s, saved); !slices.Equal(got, append(want, 60)) || string(s.State()) != `"saved"` {
		t.Errorf("got %v and %s", got, s.State())
	}
	s.DropAll()
	must(t, s.Commit(nil))
	if volumes, _ := filepath.Glob(filepath.Join(dir, volumePrefix+"*")); len(volumes) > 0 {
		t.Errorf("left %v", volumes)
	}
	must(t, s.Close())
}

func TestDamageWhileOpenIsAnError(t *testing.T) {
	for name, damage := range map[string]func(*os.File) error{
		"a flipped byte": func(f *os.File) error { _, err := f.WriteAt([]byte{9}, 45_000); return err },
		"a cut":          func(f *os.File) error { return f.Truncate(5000) },
	} {
		s := open(t, t.TempDir())
		var stream store.Stream
		must(t, s.Append(&stream, frameOf(1)))
		must(t, s.Append(&stream, frameOf(2)))
		must(t, s.Commit(nil))
		fills(t, s, stream)
		logs, _ := filepath.Glob(filepath.Join(s.dir, "*", "*.vlog"))
		file, err := os.OpenFile(logs[0], os.O_RDWR, 0)
		must(t, err)
		err = damage(file)
		if err == nil { // Some systems refuse to cut a mapped file.
			err = s.Read(stream, new([]byte), func([]byte) error { return nil })
			if err == nil || !strings.Contains(err.Error(), "damaged") {
				t.Errorf("%s: got %v", name, err)
			}
		}
		must(t, file.Close())
		must(t, s.Close())
	}
}

func TestAFullDiskLosesNothing(t *testing.T) {
	s := open(t, t.TempDir())
	var stream store.Stream
	must(t, s.Append(&stream, frameOf(1)))
	must(t, s.Commit(json.RawMessage("1")))
	saved := stream
	must(t, s.Append(&stream, frameOf(2)))

	freeBytes = func(string) (uint64, error) { return reserve - 1, nil }
	for _, err := range []error{s.Append(&stream, frameOf(3)), s.Commit(json.RawMessage("2"))} {
		if err == nil || !strings.Contains(err.Error(), "nearly full") {
			t.Errorf("got %v", err)
		}
	}
	freeBytes = diskFree
	must(t, s.Close())
	wantCheckpoint(t, s.dir, saved)
}
