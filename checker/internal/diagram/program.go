package diagram

import (
	"encoding/binary"
	"slices"

	"github.com/cocheck/cocheck/checker/internal/budget"
)

// These estimate the memory of a program's parts, with their entries in its maps.
const (
	bytesPerTest      = 160
	bytesPerChild     = 8
	bytesPerRemainder = 32
	bytesPerRow       = 64
	bytesPerRowEntry  = 4
)

// A Program is a branching program: it labels a vector by testing its entries in
// any order, each any number of times.
//
// To apply it to a set, [Set.Select] goes down the diagram and carries along
// what remains of the program once the values so far are known. Equal remainders
// are one [Test], so a fold has few of them in whatever order it reads.
type Program struct {
	forest *Forest
	// values has those that can occur on each variable.
	values   [][]int
	tests    []test
	interned map[string]Test
	// partitions lists those that have been made for each variable.
	partitions [][]*Partition
	// remainders has the results of restrict.
	remainders map[restriction]Test
	// key is scratch space for the text by which a test is interned.
	key []byte
	// bytes estimates the memory held.
	bytes int64
}

// A Test is a place in a program.
type Test uint32

type test struct {
	// partition is nil at a leaf.
	partition *Partition
	children  []Test
	label     int
	// top and bottom are the first and the last variable that is tested from here on.
	top, bottom int
}

// A Partition divides the values of a variable into classes that are numbered from 0.
type Partition struct {
	variable, number int
	classOf          []int32
	// Examples has the first value of each class.
	Examples []int
}

type restriction struct {
	test            Test
	variable, value int32
}

// NewProgram starts a program for vectors with the values of a set.
func (s *Set) NewProgram() *Program {
	return &Program{
		forest: s.forest, values: s.Values(), interned: map[string]Test{},
		partitions: make([][]*Partition, s.forest.variables()), remainders: map[restriction]Test{},
	}
}

// Divide returns the partition of a variable in which values with equal keys are one class.
func Divide[Key comparable](p *Program, variable int, keyOf func(value int) Key) *Partition {
	partition := divide(p.values[variable], keyOf)
	partition.variable = variable
	partition.number = len(p.partitions[variable])
	p.partitions[variable] = append(p.partitions[variable], partition)
	p.forest.Spend(len(p.values[variable]))
	return partition
}

func divide[Key comparable](values []int, keyOf func(value int) Key) *Partition {
	partition := &Partition{}
	classes := map[Key]int32{}
	if len(values) > 0 {
		partition.classOf = make([]int32, values[len(values)-1]+1)
	}
	for _, value := range values {
		key := keyOf(value)
		if _, met := classes[key]; !met {
			classes[key] = int32(len(partition.Examples))
			partition.Examples = append(partition.Examples, value)
		}
		partition.classOf[value] = classes[key]
	}
	return partition
}

// Leaf returns the test that gives a label.
func (p *Program) Leaf(label int) Test {
	p.key = binary.AppendVarint(append(p.key[:0], 0), int64(label))
	return p.intern(test{label: label, top: p.forest.variables(), bottom: -1})
}

// Branch returns the test that goes on with one child for each class of a partition.
func (p *Program) Branch(partition *Partition, children []Test) Test {
	if !slices.ContainsFunc(children, func(child Test) bool { return child != children[0] }) {
		return children[0]
	}
	branch := test{partition: partition, children: children, top: partition.variable, bottom: partition.variable}
	// The key of a leaf begins with 0.
	p.key = binary.AppendUvarint(p.key[:0], uint64(partition.variable+1))
	p.key = binary.AppendUvarint(p.key, uint64(partition.number))
	for _, child := range children {
		p.key = binary.AppendUvarint(p.key, uint64(child))
		branch.top = min(branch.top, p.tests[child].top)
		branch.bottom = max(branch.bottom, p.tests[child].bottom)
	}
	return p.intern(branch)
}

// intern returns the test whose key is in p.key, and adds t as that if there is none.
func (p *Program) intern(t test) Test {
	if known, met := p.interned[string(p.key)]; met {
		return known
	}
	if len(p.tests) >= maxNode {
		Abort(budget.ErrExhausted)
	}
	p.Hold(bytesPerTest + bytesPerChild*len(t.children))
	t.children = slices.Clone(t.children)
	p.interned[string(p.key)] = Test(len(p.tests))
	p.tests = append(p.tests, t)
	return Test(len(p.tests) - 1)
}

// Hold counts memory that is needed to build the program against the forest's limit.
func (p *Program) Hold(bytes int) {
	p.bytes += int64(bytes)
	if p.bytes+p.forest.bytes > p.forest.Limit {
		Abort(budget.ErrExhausted)
	}
}

// Labels returns those of the leaves that a test can lead to, in order.
func (p *Program) Labels(from Test) (labels []int) {
	// Children are made before their parents, so one pass downward finds them all.
	reached := make([]bool, from+1)
	reached[from] = true
	for at := int(from); at >= 0; at-- {
		if !reached[at] {
			continue
		}
		t := p.tests[at]
		if t.partition == nil {
			labels = append(labels, t.label)
		}
		for _, child := range t.children {
			reached[child] = true
		}
	}
	slices.Sort(labels)
	return labels
}

// restrict returns what remains of a test once a variable is known to have a value.
func (p *Program) restrict(from Test, variable, value int) Test {
	t := &p.tests[from]
	switch {
	case variable < t.top || variable > t.bottom:
		return from
	case t.partition.variable == variable:
		return p.restrict(t.children[t.partition.classOf[value]], variable, value)
	}
	k := restriction{from, int32(variable), int32(value)}
	remainder, known := p.remainders[k]
	if !known {
		// The calls below may add tests, and so move t.
		partition := t.partition
		children := slices.Clone(t.children)
		for i, child := range children {
			children[i] = p.restrict(child, variable, value)
		}
		// Maps make this several times as slow as the handling of an edge.
		const workPerTest, workPerChild = 8, 2
		p.forest.Spend(workPerTest + workPerChild*len(children))
		p.Hold(bytesPerRemainder)
		remainder = p.Branch(partition, children)
		p.remainders[k] = remainder
	}
	return remainder
}

// Select returns the vectors to which a test gives a wanted label. The set must
// have no values but those that the program was made for.
func (s *Set) Select(p *Program, from Test, wanted func(label int) bool) *Set {
	f := s.forest
	f.begin()
	sel := selection{
		Program: p,
		wanted:  wanted,
		joint:   make([]*Partition, f.variables()),
		rows:    make([]map[Test][]Test, f.variables()),
	}
	return f.finish(sel.visit(0, s.root.node, from).plus(s.root.weight))
}

// A selection is one call of [Set.Select].
type selection struct {
	*Program
	wanted func(label int) bool
	// joint has for each variable the classes of values that no test tells apart.
	joint []*Partition
	// rows has a test's remainder for each of those classes.
	rows []map[Test][]Test
}

func (sel *selection) visit(variable int, node uint32, from Test) ref {
	if node == 0 {
		return ref{}
	}
	if leaf := &sel.tests[from]; leaf.partition == nil {
		if sel.wanted(leaf.label) {
			return ref{node: node}
		}
		return ref{}
	}
	f := sel.forest
	l := &f.layers[variable]
	k := keyOf(0, uint32(from), node)
	cell := f.cell(&l.rows, uint32(from), node)
	if result, known := l.recall(cell, k); known {
		return result
	}
	row := sel.row(variable, from)
	arcs := l.merged[:0]
	edges := l.nodes.edges(node)
	f.Spend(len(edges))
	for _, e := range edges {
		if kept := sel.visit(variable+1, e.child(), row[sel.joint[variable].classOf[e.value()]]); kept.node != 0 {
			arcs = append(arcs, arc{e.value(), kept.plus(e.ref().weight)})
		}
	}
	l.merged = arcs
	return f.record(l, cell, k, f.make(variable, arcs))
}

// row returns what remains of a test for each joint class of a variable.
func (sel *selection) row(variable int, from Test) []Test {
	if sel.joint[variable] == nil {
		sel.rows[variable] = map[Test][]Test{}
		sel.joint[variable] = divide(sel.values[variable], func(value int) string {
			var classes []byte
			for _, partition := range sel.partitions[variable] {
				classes = binary.AppendUvarint(classes, uint64(partition.classOf[value]))
			}
			return string(classes)
		})
	}
	row, known := sel.rows[variable][from]
	if !known {
		for _, example := range sel.joint[variable].Examples {
			row = append(row, sel.restrict(from, variable, example))
		}
		sel.Hold(bytesPerRow + bytesPerRowEntry*len(row))
		sel.rows[variable][from] = row
	}
	return row
}
