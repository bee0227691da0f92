package badgerstore

import (
	"encoding/json"

	"github.com/cocheck/cocheck/checker/internal/store"
)

// Backend is the [store.Backend] of this package.
type Backend struct{}

// Open implements [store.Backend].
func (Backend) Open(dir string, question store.Question, maxMapped int64) (store.Store, error) {
	opened, err := openFolder(dir, question, maxMapped)
	if err != nil {
		return nil, err
	}
	return opened, nil
}

// Peek implements [store.Backend].
func (Backend) Peek(dir string) (store.Question, json.RawMessage) {
	unlocked := Store{dir: dir}
	err := unlocked.readManifest()
	if err != nil {
		return nil, nil
	}
	return unlocked.manifest.Question, unlocked.manifest.State
}
