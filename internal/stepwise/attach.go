package stepwise

import (
	"runtime"
	"sync"
	"unsafe"
	"weak"

	"github.com/cocheck/cocheck/model"
)

// A stepwise form belongs to a function, not to the property that holds the function. A program
// may copy a property and replace or wrap its predicate, and a form that stayed behind would say
// something else and could give a false pass. So the forms are kept in a map whose key is the function.

// A Function is a predicate, a bound or an assumption.
type Function interface {
	model.Predicate | func(*model.Network) (int, error) | func(*model.Network) (bool, error)
}

// An attachment is what is known of a function besides how to call it.
type attachment struct {
	// closure is that of the function. The pointer is weak so that the function can be freed.
	closure weak.Pointer[byte]
	start   Start
	// persistence is set by [Persisting].
	persistence Persistence
	// These are set by [IgnoringPorts] and [IgnoringPlaces].
	ignoresPorts, ignoresPlaces bool
	// The rest is set by [OfScript]. withImages returns a [Function] of the same type.
	settled    func() bool
	withImages func() any
}

// attachments maps the address of a closure to its *attachment.
var attachments sync.Map

// closureOf returns the pointer that a function value consists of, which is the same for all copies
// of that value and differs between any two closures. Go has no other way to compare functions.
func closureOf[F Function](function F) *byte { return *(**byte)(unsafe.Pointer(&function)) }

func addressOf(closure *byte) uintptr { return uintptr(unsafe.Pointer(closure)) }

// attach needs a function that has just been made, so that nobody else's function gets the form.
func attach[F Function](function F, start Start) F {
	closure := closureOf(function)
	address := addressOf(closure)
	added := &attachment{closure: weak.Make(closure), start: start}
	attachments.Store(address, added)
	runtime.AddCleanup(closure, func(freed *attachment) { attachments.CompareAndDelete(address, freed) }, added)
	return function
}

// attachmentOf returns an empty attachment for a function that has none.
func attachmentOf[F Function](function F) *attachment {
	closure := closureOf(function)
	stored, found := attachments.Load(addressOf(closure))
	// The entry may be that of a freed function that had the same address, and is yet to be deleted.
	if !found || stored.(*attachment).closure.Value() != closure {
		return &attachment{}
	}
	return stored.(*attachment)
}

// Predicate returns a predicate that acts as ordinary, and for which [Of] returns start.
func Predicate(ordinary model.Predicate, start Start) model.Predicate {
	var closure model.Predicate = func(c *model.Configuration) (*model.Violation, error) { return ordinary(c) }
	return attach(closure, start)
}

// Bound is like [Predicate], for [model.Property.Bound].
func Bound(ordinary func(*model.Network) (int, error), start Start) func(*model.Network) (int, error) {
	return attach(func(net *model.Network) (int, error) { return ordinary(net) }, start)
}

// Assumption is like [Predicate], for [model.Algorithm.Assume].
func Assumption(ordinary func(*model.Network) (bool, error), start Start) func(*model.Network) (bool, error) {
	return attach(func(net *model.Network) (bool, error) { return ordinary(net) }, start)
}

// Of returns a function's stepwise form, or nil if it has none.
func Of[F Function](function F) Start { return attachmentOf(function).start }

// OfScript takes a function from [Predicate] or [Assumption] that runs a script, and returns it with
// what [MayCompareMore] and [WithImages] need. Settled reports whether no further call can tell more
// about the script's comparisons.
func OfScript[F Function](function F, settled func() bool, withImages func() F) F {
	attached := attachmentOf(function)
	attached.settled = settled
	attached.withImages = func() any { return withImages() }
	return function
}

// MayCompareMore reports whether a further call of a predicate could change [model.Algorithm.Comparisons].
// A method that no longer needs the predicate's answer must then call it all the same.
func MayCompareMore(predicate model.Predicate) bool {
	settled := attachmentOf(predicate).settled
	return settled != nil && !settled()
}

// WithImages returns a function with the same answers, for a sweep that lets one instance stand for its
// symmetric images. A script's function then also records the comparisons that it would make on those.
func WithImages[F Function](function F) F {
	if withImages := attachmentOf(function).withImages; withImages != nil {
		return withImages().(F)
	}
	return function
}
