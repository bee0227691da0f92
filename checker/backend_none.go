//go:build wasm || cocheck_nostore

package checker

import (
	"encoding/json"
	"runtime"

	"github.com/cocheck/cocheck/checker/internal/store"
	"github.com/cocheck/cocheck/internal/optionerr"
)

var storeBackend store.Backend = missingBackend{}

// A missingBackend stands in for the database in a build that leaves it out. It refuses every store.
type missingBackend struct{}

func (missingBackend) Open(dir string, _ store.Question, _ int64) (store.Store, error) {
	cure := "build the program without the tag cocheck_nostore"
	if runtime.GOARCH == "wasm" {
		cure = "use a program that is not built for WebAssembly"
	}
	return nil, optionerr.Errorf("cannot use %s as a store, since this build has no database: leave out %s, or %s",
		dir, optionerr.Field("Store"), cure)
}

func (missingBackend) Peek(string) (store.Question, json.RawMessage) { return nil, nil }
