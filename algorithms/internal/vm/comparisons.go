package vm

import (
	"cmp"
	"slices"
	"sync/atomic"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

// This file finds tests such as v.output == "LEADER", which only ever meet values that cannot be equal.

// A subject is an expression that is tested for equality on some line. Its tests are judged
// together, because x == LEADER or x == "none" is a fair way to ask what x is.
type subject struct {
	line Line
	// number tells the subjects of a line apart, counting from 0.
	number int
	// names has the variables and fields in the expression.
	names string
	tests []*equalityTest
	// meaningful is set once some test has met values that could be equal. Nothing more is then recorded.
	meaningful atomic.Bool
}

// An equalityTest is one ==, !=, in, not in or count, with the kinds that it has met. It holds
// kinds and not values, so that what it says does not depend on the order in which goroutines run it.
type equalityTest struct {
	op      syntax.Token
	subject *subject
	// literals has the text of each operand that is a literal.
	literals [2]string
	// withNone says that an operand is written as None, which may be compared with anything.
	withNone bool
	// spelling is what the text shows about True and False meeting numbers here.
	spelling bitSpelling
	// mismatches has bit y of entry x set if kind x was compared with kind y.
	mismatches [kinds]atomic.Uint32
}

func (p *Program) newEqualityTest(op syntax.Token, pos syntax.Position, x, y syntax.Expr) *equalityTest {
	test := &equalityTest{op: op, withNone: isNone(x) || isNone(y), spelling: bitSpellingOf(x, y)}
	var names string
	for i, operand := range [2]syntax.Expr{x, y} {
		if literal, ok := operand.(*syntax.Literal); ok {
			test.literals[i] = Brief(LiteralValue(literal))
		} else if names == "" {
			names = namesIn(operand)
		}
	}
	test.subject = p.subjectOn(Line{pos.Filename(), int(pos.Line)}, names)
	test.subject.tests = append(test.subject.tests, test)
	return test
}

func (p *Program) subjectOn(line Line, names string) *subject {
	for _, known := range p.subjects[line] {
		if known.names == names {
			return known
		}
	}
	added := &subject{line: line, number: len(p.subjects[line]), names: names}
	p.subjects[line] = append(p.subjects[line], added)
	return added
}

func isNone(e syntax.Expr) bool {
	name, ok := e.(*syntax.Ident)
	return ok && name.Name == "None" && isPredeclared(name)
}

// namesIn returns the first variables and fields in an expression, such as "v output ".
func namesIn(e syntax.Expr) (names string) {
	const enough = 100
	syntax.Walk(e, func(node syntax.Node) bool {
		name, isName := node.(*syntax.Ident)
		if isName && (name.Binding == nil || !isPredeclared(name)) {
			names += name.Name + " "
		}
		return len(names) < enough
	})
	return names
}

// observe notes the operands of a test.
func (m *Machine) observe(test *equalityTest, x, y starlark.Value) {
	if m.Trial != nil && !test.withNone {
		m.Trial.note(Observation{test, test.match(x, y)}, m.Record)
	}
	switch {
	case test.withNone:
	case m.deferral != nil:
		// This ignores what has been recorded, so that the work on a set does not depend on other goroutines.
		if met := test.match(x, y); met != (match{}) {
			m.log.add(Observation{test, met})
		}
	case m.host != nil && !m.Record:
		// This run of a node is only tried out, and no execution need make it.
	case !test.subject.meaningful.Load():
		Observation{test, test.match(x, y)}.record()
	}
}

func (t *equalityTest) match(x, y starlark.Value) match {
	if t.op == syntax.EQL || t.op == syntax.NEQ {
		return new(matcher).equal(x, y)
	}
	return matchIn(x, y)
}

// An Observation is what an equality test has met in one run.
type Observation struct {
	test *equalityTest
	met  match
}

// record makes the observation count toward [Program.Comparisons].
func (o Observation) record() {
	if o.met.possible {
		o.test.subject.meaningful.Store(true)
	} else if o.met.impossible && !o.test.hasMismatch(o.met.x, o.met.y) {
		o.test.mismatches[o.met.x].Or(1 << o.met.y)
	}
}

func (t *equalityTest) hasMismatch(x, y kind) bool { return t.mismatches[x].Load()&(1<<y) != 0 }

// Subjects are the expressions that some code tests for equality.
type Subjects []*subject

// Subjects returns those on which a run of the functions can make an observation.
func (r *Reach) Subjects() (subjects Subjects) {
	add := func(test *equalityTest) {
		if test != nil && !test.withNone {
			subjects = append(subjects, test.subject)
		}
	}
	for c := range r.codes {
		for _, test := range c.tests {
			add(test)
		}
		for _, argument := range slices.Concat(c.calls...) {
			add(argument.counted)
		}
	}
	return subjects
}

// Settled reports whether each has met values that could be equal, so that no further run can tell more.
func (s Subjects) Settled() bool {
	return !slices.ContainsFunc(s, func(tested *subject) bool { return !tested.meaningful.Load() })
}

// A Recorder records the observations of a [Deferral], once they are known to be made on a real
// configuration. Its answers rest only on what it has recorded itself, so that they are the same in every run.
type Recorder struct {
	recorded   map[Observation]bool
	meaningful map[*subject]bool
}

// NewRecorder returns a recorder that has recorded nothing.
func NewRecorder() *Recorder {
	return &Recorder{recorded: map[Observation]bool{}, meaningful: map[*subject]bool{}}
}

// Record makes an observation count toward [Program.Comparisons].
func (r *Recorder) Record(o Observation) {
	o.record()
	r.recorded[o] = true
	if o.met.possible {
		r.meaningful[o.test.subject] = true
	}
}

// Lacks reports whether recording an observation would tell something new.
func (r *Recorder) Lacks(o Observation) bool { return !r.recorded[o] && !r.meaningful[o.test.subject] }

// Settles reports whether the recorder lacks no observation on the subjects.
func (r *Recorder) Settles(subjects Subjects) bool {
	return !slices.ContainsFunc(subjects, func(tested *subject) bool { return !r.meaningful[tested] })
}

// A Comparison is an expression on a line that has been tested for equality with values other than None.
type Comparison struct {
	Line Line
	// Subject tells apart the expressions that one line tests, counting from 0.
	Subject int
	// Mismatch reads like `a number with "1"` if the tests have met nothing
	// but values that can never be equal. Otherwise it is empty.
	Mismatch string
}

// Comparisons returns what has been compared so far, in order.
func (p *Program) Comparisons() []Comparison {
	var all []Comparison
	for _, subjects := range p.subjects {
		for _, tested := range subjects {
			comparison := Comparison{Line: tested.line, Subject: tested.number, Mismatch: tested.mismatch()}
			if tested.meaningful.Load() {
				comparison.Mismatch = ""
			} else if comparison.Mismatch == "" {
				continue // Its tests have not run, or have only met None.
			}
			all = append(all, comparison)
		}
	}
	slices.SortFunc(all, func(a, b Comparison) int { return cmp.Or(a.Line.compare(b.Line), a.Subject-b.Subject) })
	return all
}

// mismatch describes two kinds that a test has met, or returns "". Of several descriptions it
// takes the last in the alphabet, a choice that can be repeated when the shards of a sweep are joined.
func (s *subject) mismatch() (last string) {
	for _, test := range s.tests {
		for x := range kinds {
			for y := range kinds {
				if test.hasMismatch(x, y) {
					last = max(last, test.describe(x, y))
				}
			}
		}
	}
	return last
}

func (t *equalityTest) describe(x, y kind) string {
	return cmp.Or(t.literals[0], kindNames[x]) + " with " + cmp.Or(t.literals[1], kindNames[y])
}
