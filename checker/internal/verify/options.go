package verify

import (
	"cmp"
	"fmt"
	"runtime"
	"slices"
	"sync"

	"github.com/cocheck/cocheck/checker/internal/bfs"
	"github.com/cocheck/cocheck/checker/internal/budget"
	"github.com/cocheck/cocheck/checker/internal/claims"
	"github.com/cocheck/cocheck/checker/internal/progress"
	"github.com/cocheck/cocheck/checker/internal/resume"
	"github.com/cocheck/cocheck/checker/internal/store"
	"github.com/cocheck/cocheck/checker/internal/symbolic"
	"github.com/cocheck/cocheck/internal/optionerr"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// Options are those of package checker, which describes them.
type Options struct {
	Properties        []model.Property
	KeepGoing, Strict bool
	Chances           bool
	Workers           int
	MaxStates, Memory int64
	Store             string
	StoreBackend      store.Backend
	Note              func(string)
	Method            results.Method
	Diagrams          *symbolic.Tuning
	Tune              bfs.Tuner
}

const maxWorkers = 4096

// DefaultMemory returns half of the memory that is available.
var DefaultMemory = sync.OnceValue(func() int64 { return budget.Available() / 2 })

// WithDefaults validates options and fills in what was left out.
func (o Options) WithDefaults(algorithm *model.Algorithm) (_ Options, err error) {
	switch {
	case o.Workers < 0 || o.Workers > maxWorkers:
		return o, optionerr.Errorf("%s is %d: give a number from 1 to %d", optionerr.Workers, o.Workers, maxWorkers)
	case o.MaxStates < 0:
		return o, optionerr.Errorf("%s is %d: give a positive number", optionerr.MaxStates, o.MaxStates)
	case o.Memory < 0:
		return o, optionerr.Errorf("%s is %d: give a positive size", optionerr.Memory, o.Memory)
	case !slices.Contains([]results.Method{"", results.MethodAuto, results.MethodBFS, results.MethodSymbolic}, o.Method):
		return o, optionerr.Errorf("%s is %q: give auto, bfs or symbolic", optionerr.Method, o.Method)
	case o.Memory == 0:
		o.Memory = DefaultMemory()
	}
	// A limit on states speaks of listed ones.
	if o.Method = cmp.Or(o.Method, results.MethodAuto); o.Method == results.MethodAuto && o.MaxStates > 0 {
		o.Method = results.MethodBFS
	}
	o.Workers = cmp.Or(o.Workers, min(runtime.GOMAXPROCS(0), maxWorkers))
	o.Properties, err = claims.Choose(algorithm, o.Properties)
	return o, err
}

// storeWindow is the share of memory for the store's mapped files.
func (o Options) storeWindow() int64 { return min(max(o.Memory/16, 4<<20), 1<<30) }

// SearchMemory is what remains for configurations and tables once the program
// itself, the store and some slack for the garbage collector are paid for.
func (o Options) SearchMemory() int64 {
	const program, badger = 12 << 20, 12 << 20
	left := o.Memory - program
	if o.Store != "" {
		left -= badger + o.storeWindow()
	}
	return max(left, o.Memory/4) / 8 * 7
}

// OpenState opens the store, if there is one. The question has what a check or a
// sweep depends on besides the algorithm and these options.
func (o Options) OpenState(source model.Source, question store.Question, meter *progress.Meter) (*resume.State, error) {
	if o.Store == "" {
		return &resume.State{}, nil
	}
	meter.Begin("verifying the store", 0)
	question["keep-going"] = fmt.Sprint(o.KeepGoing)
	if o.Chances {
		question["chances"] = "true"
	}
	return resume.Open(o.StoreBackend, o.Store, o.storeWindow(), source, o.Properties, question, o.Note)
}
