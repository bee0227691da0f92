package diagram

import "math"

// A Rule changes some entries of a vector. It is a list of operations, each on a variable further down
// than the last, such as "take 1 from variable 2, then look up variable 3, then add 1 to variable 5".
// Rules that end alike share that end, and with it their cached results.
type Rule uint16

// The rules that every relation has.
const (
	// Done changes nothing. It ends every other rule.
	Done Rule = iota
	// closure changes nothing either, but it visits every node in order to saturate it.
	closure
	// anyEvent fires one event at this variable or below.
	anyEvent
	firstRule
)

// An operation is the first part of a rule, and next is the rest. Without
// a lookup, it adds amount to a value, provided that this is at least need.
type operation struct {
	variable     int
	need, amount int
	next         Rule
	lookup       *Lookup
}

// A Lookup replaces the value of a variable by way of a table that is filled in on demand.
type Lookup struct {
	Variable int
	// Branches returns the outcomes for a value. It is called once for each, and
	// may add rules and events to the relation.
	Branches func(value int) []Branch
	// Needs, if it lies below Variable, is a variable that must be positive for any branch to apply.
	// Branches is then not called for a value until some vector has both.
	Needs int

	// precondition is a rule that tests Needs. It is never fired, but gives the answers a key in the cache.
	precondition Rule
	// known has an entry that is not nil for each value that has been looked up.
	known [][]Branch
}

// A Branch is one outcome of a [Lookup].
type Branch struct {
	To int
	// Weight is added to that of the vector.
	Weight int
	Next   Rule
}

// A Relation is a set of events. An event is a rule that can fire by itself.
type Relation struct {
	forest     *Forest
	operations []operation
	shifts     map[operation]Rule
	// events lists the events by the variable at which they begin.
	events [][]Rule
	// descends says for each variable whether some event that begins there decreases its value.
	descends []bool
}

// NewRelation returns a relation without events.
func (f *Forest) NewRelation() *Relation {
	r := &Relation{
		forest:   f,
		shifts:   map[operation]Rule{},
		events:   make([][]Rule, f.variables()),
		descends: make([]bool, f.variables()),
	}
	for range firstRule {
		r.rule(operation{variable: -1})
	}
	return r
}

func (r *Relation) rule(first operation) Rule {
	if len(r.operations) > math.MaxUint16 {
		Abort(ErrTooLarge)
	}
	r.operations = append(r.operations, first)
	return Rule(len(r.operations) - 1)
}

// Shift returns the rule that adds an amount to a variable's value, if that is at
// least need, and goes on with next. The sum must not be negative.
func (r *Relation) Shift(variable, need, amount int, next Rule) Rule {
	if max(need, amount) > MaxValue {
		Abort(ErrTooLarge)
	}
	first := operation{variable: variable, need: need, amount: amount, next: next}
	if _, known := r.shifts[first]; !known {
		r.shifts[first] = r.rule(first)
	}
	return r.shifts[first]
}

// Lookup returns the rule that begins with a lookup.
func (r *Relation) Lookup(lookup Lookup) Rule {
	if lookup.Needs > lookup.Variable {
		lookup.precondition = r.rule(operation{variable: lookup.Needs, need: 1})
	}
	return r.rule(operation{variable: lookup.Variable, lookup: &lookup})
}

// Add makes a rule an event.
//
// An event may be added in the middle of a saturation, by a lookup of another
// event. It must begin no lower than that one, and be possible only in vectors
// for which that lookup adds it, so that the nodes already finished stay saturated.
func (r *Relation) Add(event Rule) {
	first := r.operations[event]
	r.events[first.variable] = append(r.events[first.variable], event)
	r.descends[first.variable] = r.descends[first.variable] || first.amount < 0
}
