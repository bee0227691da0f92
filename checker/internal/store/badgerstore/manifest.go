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

// format is the version of the manifest, of the frames, and of what the search keeps in them.
const format = 1

const draftSuffix = ".draft"

// A manifest describes one checkpoint.
type manifest struct {
	Question store.Question `json:"question"`
	Volumes  []*volume      `json:"volumes"`
	// Streams says in which volumes the frames of each stream lie.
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
		return s.ioError(err)
	}
	var file envelope
	if err := json.Unmarshal(data, &file); err != nil {
		return s.Damaged(fmt.Sprintf("%s: %v", manifestName, err))
	}
	if file.Format > format {
		return fmt.Errorf("the store %s has format %d, and this cocheck reads up to %d: use a newer one",
			s.dir, file.Format, format)
	}
	if file.Format != format || file.SHA256 != store.Digest(file.Content) {
		return s.Damaged(manifestName + " does not match its checksum")
	}
	err = json.Unmarshal(file.Content, &s.manifest)
	if err != nil || !s.manifest.wellFormed() {
		return s.Damaged(manifestName + " does not describe a checkpoint")
	}
	return nil
}

// wellFormed reports whether the manifest is one that a checkpoint could have written. Every volume
// must have files, all inside its own folder. Every frame must be in a listed volume. No ID may be
// above LastID, since it would then be given out a second time.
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
	isMalformed := func(e extent) bool { return !listed[e.Volume] || e.Bytes <= 0 }
	for id, extents := range m.Streams {
		if id > m.LastID || slices.ContainsFunc(extents, isMalformed) {
			return false
		}
	}
	return m.Streams != nil && m.LastID < math.MaxInt64
}

// writeManifest replaces the manifest atomically, which commits a checkpoint.
func (s *Store) writeManifest() error {
	content, err := json.Marshal(s.manifest)
	if err != nil {
		return s.ioError(err)
	}
	if err := s.ensureSpace(int64(len(content))); err != nil {
		return err
	}
	path := filepath.Join(s.dir, manifestName)
	draft, err := os.Create(path + draftSuffix)
	if err != nil {
		return s.ioError(err)
	}
	_, err = fmt.Fprintf(draft, `{"format":%d,"sha256":%q,"content":%s}`, format, store.Digest(content), content)
	if err != nil {
		return s.ioError(errors.Join(err, draft.Close()))
	}
	if err := atomicfile.Install(draft, path); err != nil {
		return s.ioError(err)
	}
	return s.ioError(syncFolder(s.dir))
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

// describeDifferences has a phrase for each entry in which two questions differ.
func describeDifferences(stored, asked store.Question) []string {
	all := maps.Clone(asked)
	maps.Copy(all, stored)
	var differences []string
	for _, name := range slices.Sorted(maps.Keys(all)) {
		then, now := stored[name], asked[name]
		if then != now {
			differences = append(differences, fmt.Sprintf("%s: %s then, %s now", name, abridge(then), abridge(now)))
		}
	}
	return differences
}

// abridge shortens a value of a [store.Question] for a message.
func abridge(value string) string {
	const digestShown = 8
	_, err := hex.DecodeString(value)
	isDigest := err == nil && len(value) == 2*sha256.Size
	if isDigest {
		return "checksum " + value[:digestShown]
	}
	if value == "" {
		return "none"
	}
	return fmt.Sprintf("%.200q", value)
}
