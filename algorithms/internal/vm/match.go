package vm

import "go.starlark.net/starlark"

// A kind is a class of values. Values of different kinds are never equal.
type kind uint8

const (
	kindBool kind = iota
	kindNumber
	kindString
	kindBytes
	kindList
	kindTuple
	kindDict
	kindSet
	kindRange
	kindFunction
	kindHost
	kindSymbol
	kinds
)

var kindNames = [kinds]string{
	"True or False", "a number", "a string", "bytes", "a list", "a tuple", "a dict", "a set", "a range",
	"a function", "a node or the network", "LEADER or NONLEADER",
}

func kindOf(value starlark.Value) kind {
	switch value.(type) {
	case starlark.Bool:
		return kindBool
	case starlark.Int, starlark.Float:
		return kindNumber
	case starlark.String:
		return kindString
	case starlark.Bytes:
		return kindBytes
	case *starlark.List:
		return kindList
	case starlark.Tuple:
		return kindTuple
	case *starlark.Dict:
		return kindDict
	case *starlark.Set:
		return kindSet
	case *Function, *primitive, *method, *starlark.Builtin:
		return kindFunction
	case *Symbol:
		return kindSymbol
	}
	if isRange(value) {
		return kindRange
	}
	return kindHost
}

// A match says whether two values could have been equal, going by their kinds. None stands
// for a value that is yet to come, so it gives the zero match, which says neither.
type match struct {
	possible bool
	// impossible says that they could not, because they have parts of the kinds x and y in the same place.
	impossible bool
	x, y       kind
}

// or returns the match of a value with either of two others. It does not depend on
// their order, so the summary of a list gives the same match as the list.
func (m match) or(other match) match {
	switch {
	case m.possible || other.possible:
		return match{possible: true}
	case !m.impossible:
		return other
	case other.impossible && (other.x < m.x || other.x == m.x && other.y < m.y):
		return other
	}
	return m
}

// maxMatched is the number of values that a matcher looks at.
const maxMatched = 256

// A matcher matches values part by part. After maxMatched parts it takes everything for possible.
type matcher struct{ matched int }

func (m *matcher) exhausted() bool { return m.matched > maxMatched }

// equal is the match for x == y.
func (m *matcher) equal(x, y starlark.Value) match {
	m.matched++
	if m.exhausted() {
		return match{possible: true}
	}
	if x == starlark.None || y == starlark.None {
		return match{}
	}
	left, right := kindOf(x), kindOf(y)
	switch {
	case left != right:
		return match{impossible: true, x: left, y: right}
	case left == kindSet:
		return m.sets(x.(*starlark.Set), y.(*starlark.Set))
	case left == kindList, left == kindTuple:
		return m.sequences(x.(starlark.Indexable), y.(starlark.Indexable))
	}
	return match{possible: true}
}

func (m *matcher) sets(x, y *starlark.Set) match {
	var best match
	for item := range x.Elements() {
		best = best.or(m.among(item, y))
		if best.possible {
			break
		}
	}
	return best
}

func (m *matcher) sequences(x, y starlark.Indexable) match {
	all := match{possible: true}
	if x.Len() != y.Len() {
		return all
	}
	for i := 0; i < x.Len() && !m.exhausted(); i++ {
		part := m.equal(x.Index(i), y.Index(i))
		if part.impossible {
			return part
		}
		all.possible = all.possible && part.possible
	}
	return all
}

func (m *matcher) among(x starlark.Value, container starlark.Iterable) match {
	var best match
	for item := range starlark.Elements(container) {
		best = best.or(m.equal(x, item))
		if best.possible {
			break
		}
	}
	return best
}

// matchIn is the match for x in container.
func matchIn(x, container starlark.Value) match {
	switch container := container.(type) {
	case *starlark.List:
		// Each item has a matcher of its own, because the summary of a list leaves out repeated ones.
		var best match
		for i := 0; i < container.Len() && !best.possible; i++ {
			best = best.or(new(matcher).equal(x, container.Index(i)))
		}
		return best
	case starlark.Iterable:
		return new(matcher).among(x, container)
	}
	return match{possible: true}
}
