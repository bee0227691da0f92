package store

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"slices"
)

// format covers the manifest, the blocks, and what the search keeps in them.
const format = 1

const draftSuffix = ".draft"

type manifest struct {
	Question Question  `json:"question"`
	Volumes  []*volume `json:"volumes"`
	// Streams says in which volumes the blocks of each stream lie.
	Streams map[uint64][]extent `json:"streams"`
	// LastID is the number last given to a stream or a volume.
	LastID uint64          `json:"last_id"`
	State  json.RawMessage `json:"state,omitempty"`
}

type envelope struct {
	Format  int             `json:"format"`
	SHA256  string          `json:"sha256"`
	Content json.RawMessage `json:"content"`
}

// Digest returns a checksum fit to stand for a text in a [Question].
func Digest(data []byte) string {
	sum := sha256.Sum256(data)
	return hex.EncodeToString(sum[:])
}

func (s *Store) readManifest() error {
	data, err := os.ReadFile(filepath.Join(s.Dir, manifestName))
	if err != nil {
		return s.failure(err)
	}
	var sealed envelope
	if err := json.Unmarshal(data, &sealed); err != nil {
		return s.Damaged(fmt.Sprintf("%s: %v", manifestName, err))
	}
	if sealed.Format > format {
		return fmt.Errorf("the store %s has format %d, and this cocheck reads up to %d: use a newer one", s.Dir, sealed.Format, format)
	}
	if sealed.Format != format || sealed.SHA256 != Digest(sealed.Content) || json.Unmarshal(sealed.Content, &s.manifest) != nil {
		return s.Damaged(manifestName + " does not match its checksum")
	}
	return nil
}

// writeManifest is the one step that makes a checkpoint count.
func (s *Store) writeManifest() error {
	content, err := json.Marshal(s.manifest)
	if err != nil {
		return s.failure(err)
	}
	if err := s.ensureSpace(int64(len(content))); err != nil {
		return err
	}
	path := filepath.Join(s.Dir, manifestName)
	draft, err := os.Create(path + draftSuffix)
	if err != nil {
		return s.failure(err)
	}
	_, err = fmt.Fprintf(draft, `{"format":%d,"sha256":%q,"content":%s}`, format, Digest(content), content)
	if err := errors.Join(err, draft.Sync(), draft.Close()); err != nil {
		return s.failure(err)
	}
	if err := os.Rename(draft.Name(), path); err != nil {
		return s.failure(err)
	}
	return s.failure(syncFolder(s.Dir))
}

func syncFolder(dir string) error {
	if runtime.GOOS == "windows" {
		return nil // It cannot sync a folder.
	}
	folder, err := os.Open(dir)
	if err != nil {
		return err
	}
	return errors.Join(folder.Sync(), folder.Close())
}

func (q Question) differences(asked Question) []string {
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
