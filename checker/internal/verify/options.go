package verify

import (
	"cmp"
	"fmt"
	"runtime"
	"slices"
	"sync"

	"github.com/cocheck/cocheck/checker/config"
	"github.com/cocheck/cocheck/checker/internal/budget"
	"github.com/cocheck/cocheck/checker/internal/claims"
	"github.com/cocheck/cocheck/checker/internal/method"
	"github.com/cocheck/cocheck/checker/internal/portfolio"
	"github.com/cocheck/cocheck/checker/internal/progress"
	"github.com/cocheck/cocheck/checker/internal/resume"
	"github.com/cocheck/cocheck/checker/internal/store"
	"github.com/cocheck/cocheck/internal/optionerr"
	"github.com/cocheck/cocheck/internal/words"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// Options are the caller's, with what package checker adds to them.
type Options struct {
	config.Options
	StoreBackend store.Backend
	Tuning       portfolio.Tuning
	// Portfolio has the methods that the options call for. [Options.WithDefaults] sets it.
	Portfolio portfolio.Portfolio
	// Doubts is shared by all copies of the options. WithDefaults sets it too.
	Doubts *Doubts
	// IsSummand says that the result is added to others, as that of a shard is.
	IsSummand bool
}

// NeedsCertainWarnings reports whether the result is strict, or may be read later by a run that is.
func (o Options) NeedsCertainWarnings() bool { return o.Strict || o.IsSummand || o.Store != "" }

// Apply puts into a problem what the options say about it.
func (o Options) Apply(problem *method.Problem, detail method.Detail) {
	problem.KeepGoing = o.KeepGoing
	problem.Detail = detail
	problem.Quick = o.Stats == results.StatsQuick
	problem.Strict = o.NeedsCertainWarnings()
}

// DefaultMemory returns half of the memory that is available.
var DefaultMemory = sync.OnceValue(func() int64 { return budget.Available() / 2 })

// WithDefaults validates options and fills in what was left out.
func (o Options) WithDefaults(algorithm *model.Algorithm) (_ Options, err error) {
	o.Method = cmp.Or(o.Method, results.MethodAuto)
	if err := o.validate(); err != nil {
		return o, err
	}
	if o.Memory == 0 {
		o.Memory = DefaultMemory()
	}
	o.Workers = cmp.Or(o.Workers, min(runtime.GOMAXPROCS(0), config.MaxWorkers))
	o.Doubts = cmp.Or(o.Doubts, &Doubts{})
	o.Portfolio = portfolio.Choose(o.Method, o.Tuning)
	if o.MaxStates > 0 {
		o.Portfolio = o.Portfolio.PreferListing()
	}
	o.Properties, err = claims.Choose(algorithm, o.Properties)
	return o, err
}

func (o Options) validate() error {
	switch {
	case o.Workers < 0 || o.Workers > config.MaxWorkers:
		return optionerr.Errorf("%s is %d: give a number from 1 to %d",
			optionerr.Field("Workers"), o.Workers, config.MaxWorkers)
	case o.MaxStates < 0:
		return optionerr.Errorf("%s is %d: give a positive number", optionerr.Field("MaxStates"), o.MaxStates)
	case o.Memory < 0:
		return optionerr.Errorf("%s is %d: give a positive size", optionerr.Field("Memory"), o.Memory)
	case o.Stats != "" && o.Stats != results.StatsQuick && o.Stats != results.StatsFull:
		return optionerr.Errorf("%s is %q: give quick or full", optionerr.Field("Stats"), o.Stats)
	case o.Method != results.MethodAuto && !slices.Contains(results.Methods(), o.Method):
		return optionerr.Errorf("%s is %q: give %s, or one of %s",
			optionerr.Field("Method"), o.Method, results.MethodAuto, words.Join(results.Methods(), ", "))
	}
	return nil
}

// storeWindow is the memory for the store's mapped files.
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
