package symbolic

import "github.com/cocheck/cocheck/checker/internal/method"

// Tuning has the sizes that never affect a verdict. Tests shrink them to take small instances down every path.
type Tuning struct {
	// ListAtOnce is the size up to which a set is judged one configuration at a time, and not by the
	// stepwise form of a predicate.
	ListAtOnce int64
	// ListAtMost is the size up to which that is the last resort, where there is no such form or it fails.
	ListAtMost int64
	// Evaluations limits the distinct states of a stepwise form.
	Evaluations int
	// CollectFrom is as in [diagram.Forest].
	CollectFrom int64
	// QuickWork, if set, replaces [method.QuickWork].
	QuickWork func(workSoFar int64) int64
}

var defaultTuning = Tuning{
	// So few configurations are listed sooner than a predicate is compiled.
	ListAtOnce: 64,
	// Listing so many takes a script a few seconds, and a search by levels is better at more.
	ListAtMost: 1 << 18,
	// They take about 200 MiB. A predicate that needs more remembers all that it reads, and is hopeless.
	Evaluations: 1 << 21,
	// A collection runs Go's collector too and empties the caches, which a smaller forest does not repay.
	CollectFrom: 48 << 20,
}

func (t Tuning) quickWork(workSoFar int64) int64 {
	if t.QuickWork != nil {
		return t.QuickWork(workSoFar)
	}
	return method.QuickWork(workSoFar)
}

func (m Method) tuning() Tuning {
	if m.Tuning != nil {
		return *m.Tuning
	}
	return defaultTuning
}
