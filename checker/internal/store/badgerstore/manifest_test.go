package badgerstore

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/cocheck/cocheck/checker/internal/store"
)

// storeWith returns a folder whose manifest has the given content under a correct checksum.
func storeWith(t *testing.T, content string) string {
	dir := t.TempDir()
	file := fmt.Sprintf(`{"format":1,"sha256":%q,"content":%s}`, store.Digest([]byte(content)), content)
	must(t, os.WriteFile(filepath.Join(dir, manifestName), []byte(file), 0o666))
	return dir
}

var malformed = []string{
	`{"question":{"ids":"1"}}`,
	`{"question":{"ids":"1"},"streams":{},"volumes":[null]}`,
	`{"question":{"ids":"1"},"streams":{},"volumes":[{"id":1}],"last_id":1}`,
	`{"question":{"ids":"1"},"streams":{},"volumes":[{"id":1,"files":{"../cocheck-store.lock":{}}}],"last_id":1}`,
	`{"question":{"ids":"1"},"streams":{"1":[{"volume":2,"count":1,"bytes":9}]},"last_id":2}`,
	`{"question":{"ids":"1"},"streams":{"1":[]}}`,
}

func TestMalformedManifestIsDamage(t *testing.T) {
	for _, content := range malformed {
		_, err := openFolder(storeWith(t, content), store.Question{"ids": "1"}, 1<<20)
		if err == nil || !strings.Contains(err.Error(), "does not describe a checkpoint") {
			t.Errorf("%s gives %v", content, err)
		}
	}
}

// FuzzManifest checks that a store is either refused by name or works.
func FuzzManifest(f *testing.F) {
	others := []string{
		`{"question":{"ids":"1"},"streams":{"3":[]},"last_id":7,"state":[1]}`,
		`{"question":null,"streams":{}}`,
		`{`,
	}
	for _, content := range append(others, malformed...) {
		f.Add(content)
	}
	f.Fuzz(func(t *testing.T, content string) {
		dir := storeWith(t, content)
		s, err := openFolder(dir, store.Question{"ids": "1"}, 1<<20)
		if err != nil {
			if !strings.Contains(err.Error(), "the store "+dir) {
				t.Errorf("got %v", err)
			}
			return
		}
		var stream store.Stream
		must(t, s.Append(&stream, frameOf(1)))
		must(t, s.Commit(json.RawMessage("1")))
		if got := fills(t, s, stream); len(got) != 1 || got[0] != 1 {
			t.Errorf("got %v", got)
		}
		must(t, s.Close())
	})
}
