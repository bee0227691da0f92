//go:build !wasm && !cocheck_nostore

package checker

import (
	"github.com/cocheck/cocheck/checker/internal/store"
	"github.com/cocheck/cocheck/checker/internal/store/badgerstore"
)

// storeBackend opens the folder that [Options.Store] names. This is the only file that
// imports the database, so a build that leaves the file out does not link it.
var storeBackend store.Backend = badgerstore.Backend{}
