package badgerstore

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"slices"

	"github.com/cocheck/cocheck/checker/internal/store"
	"github.com/cocheck/cocheck/internal/atomicfile"
)

// format is the version of the manifest, of the blocks, and of what the search keeps in them.
const format = 1

const draftSuffix = ".draft"

// A manifest describes one checkpoint.
type manifest struct {
	Question store.Question `json:"question"`
	Volumes  []*volume      `json:"volumes"`
	// Streams says in which volumes the blocks of each stream lie.
	Streams map[uint64][]extent `json:"streams"`
	// LastID is the number last given to a stream or a volume.
	LastID uint64          `json:"last_id"`
	State  json.RawMessage `json:"state,omitempty"`
}

// An envelope is the manifest's file. The checksum covers Content byte for byte.
type envelope struct {
	Format  int             `json:"format"`
	SHA256  string          `json:"sha256"`
	Content json.RawMessage `json:"content"`
}

func (s *Store) readManifest() error {
	data, err := os.ReadFile(filepath.Join(s.dir, manifestName))
	if err != nil {
		return s.failure(err)
	}
	var file envelope
	if err := json.Unmarshal(data, &file); err != nil {
		return s.Damaged(fmt.Sprintf("%s: %v", manifestName, err))
	}
	if file.Format > format {
		return fmt.Errorf("the store %s has format %d, and this cocheck reads up to %d: use a newer one", s.dir, file.Format, format)
	}
	if file.Format != format || file.SHA256 != store.Digest(file.Content) || json.Unmarshal(file.Content, &s.manifest) != nil {
		return s.Damaged(manifestName + " does not match its checksum")
	}
	if !s.manifest.wellFormed() {
		return s.Damaged(manifestName + " does not describe a checkpoint")
	}
	return nil
}

// wellFormed reports whether every volume is sealed, has a number that is not
// given out again, and lists only its own files, and whether every block is in one.
func (m *manifest) wellFormed() bool {
	listed := map[uint64]bool{}
	for _, v := range m.Volumes {
		if v == nil || len(v.Files) == 0 || v.ID > m.LastID || listed[v.ID] {
			return false
		}
		for name := range v.Files {
			if !filepath.IsLocal(name) {
				return false
			}
		}
		listed[v.ID] = true
	}
	for id, extents := range m.Streams {
		if id > m.LastID || slices.ContainsFunc(extents, func(e extent) bool { return !listed[e.Volume] || e.Bytes <= 0 }) {
			return false
		}
	}
	return m.Streams != nil && m.LastID < math.MaxInt64
}

// writeManifest replaces the manifest atomically, which commits a checkpoint.
func (s *Store) writeManifest() error {
	content, err := json.Marshal(s.manifest)
	if err != nil {
		return s.failure(err)
	}
	if err := s.ensureSpace(int64(len(content))); err != nil {
		return err
	}
	path := filepath.Join(s.dir, manifestName)
	draft, err := os.Create(path + draftSuffix)
	if err != nil {
		return s.failure(err)
	}
	if _, err := fmt.Fprintf(draft, `{"format":%d,"sha256":%q,"content":%s}`, format, store.Digest(content), content); err != nil {
		return s.failure(errors.Join(err, draft.Close()))
	}
	if err := atomicfile.Install(draft, path); err != nil {
		return s.failure(err)
	}
	return s.failure(syncFolder(s.dir))
}

func syncFolder(dir string) error {
	if runtime.GOOS == "windows" {
		return nil // Windows cannot sync a folder.
	}
	folder, err := os.Open(dir)
	if err != nil {
		return err
	}
	return errors.Join(folder.Sync(), folder.Close())
}

func differences(q, asked store.Question) []string {
	all := maps.Clone(asked)
	maps.Copy(all, q)
	var differences []string
	for _, name := range slices.Sorted(maps.Keys(all)) {
		if q[name] != asked[name] {
			differences = append(differences, fmt.Sprintf("%s: %s then, %s now", name, abridge(q[name]), abridge(asked[name])))
		}
	}
	return differences
}

// abridge shortens a value of a [store.Question] for a message.
func abridge(value string) string {
	const digestShown = 8
	if _, err := hex.DecodeString(value); err == nil && len(value) == 2*sha256.Size {
		return "checksum " + value[:digestShown]
	}
	if value == "" {
		return "none"
	}
	return fmt.Sprintf("%.200q", value)
}
