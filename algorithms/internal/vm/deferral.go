package vm

import (
	"errors"
	"slices"

	"go.starlark.net/starlark"
)

// An External is a value from outside the program, such as a node of the
// network. It must be immutable, and the same as any other that is ==.
type External interface {
	starlark.Value
	External()
}

// A Deferred is what an [External] gives for a field whose value is not yet
// known. If it is [starlark.Indexable], x.field[i] asks only for that item.
type Deferred interface {
	External
	Deferred()
}

// A Deferral runs a function on arguments that are only partly known. Its
// machines pause with a [Deferred] as their operand, and are resumed with a
// value for it. One snapshot can thus be continued with many values.
//
// Runs that have read different values should come to equal snapshots, so that they
// can be merged. A list of what they have read would prevent that. So a comprehension with
// a [Fold] builds no list: its start and its items are reported as [Event]s, and at its
// end the machine pauses, to be resumed with [Summary.List].
//
// The values that a run is resumed with need not occur together in any configuration.
// Its comparisons therefore do not count toward [Program.Comparisons], but go to its [Log].
//
// A Deferral is for one goroutine.
type Deferral struct {
	program *Program
	// Snapshots refer to an external by its index in externals, which numbers has.
	externals []starlark.Value
	numbers   map[starlark.Value]int
}

// A Log is what a machine of a [Deferral] has done since it was made or restored.
type Log struct {
	// Events has what was done to folded lists, in order.
	Events []Event
	// Observations has what the equality tests have met, each once.
	Observations []Observation
	// Laps counts the passes through while loops. Without one, a run cannot come back to an earlier snapshot.
	Laps int
	// FoldedSize is the total size of the items of folded lists, and FoldedReads counts the reads of
	// variables that hold such a list. Each read might have cost that size, had the lists been built.
	FoldedSize, FoldedReads int
}

// Log returns what a deferral's machine has done.
func (m *Machine) Log() Log { return m.log }

// An Event begins a list with a Fold, or else appends an Item to the innermost list that has begun.
type Event struct {
	Begins Fold
	Item   Item
}

// NewDeferral returns a deferral that has run nothing.
func (p *Program) NewDeferral() *Deferral {
	return &Deferral{program: p, numbers: map[starlark.Value]int{}}
}

// Machine returns the machine with that snapshot, or an idle one for "".
func (d *Deferral) Machine(snapshot string) *Machine {
	m := d.program.NewMachine(nil)
	m.deferral = d
	if snapshot != "" {
		m.restore(snapshot)
	}
	return m
}

func (d *Deferral) number(external starlark.Value) int {
	if _, known := d.numbers[external]; !known {
		d.numbers[external] = len(d.externals)
		d.externals = append(d.externals, external)
	}
	return d.numbers[external]
}

var errDeferredInKey = errors.New("a key function cannot pause to read a field")

// stepDeferring is step for the machines of a deferral. Where the stack
// would hold a folded list that is still growing, it holds the Fold as a number.
func (m *Machine) stepDeferring(f *frame, op opcode, arg int) error {
	switch {
	case op == opComprehension && arg != int(noFold) && m.callbacks == 0:
		m.log.Events = append(m.log.Events, Event{Begins: Fold(arg)})
		m.push(starlark.MakeInt(arg))
		return nil
	case op == opAppend && is[starlark.Int](m.peek(arg+1)):
		fold := Fold(clamped(m.peek(arg + 1).(starlark.Int)))
		return m.appendFolded(m.pop(), fold)
	case op == opJump && arg < f.pc && f.code.instructions[arg].op != opNext:
		m.log.Laps++
	case op == opLocal && m.program.foldedVariables[f.code.slots[arg]]:
		m.log.FoldedReads++
	}
	if err := m.step(f, op, arg); err != nil {
		return err
	}
	m.paused = m.needsValue(op, arg)
	if m.paused && m.callbacks > 0 {
		return errDeferredInKey
	}
	return nil
}

// needsValue reports whether an instruction has left a [Deferred] or a finished folded list on top of the stack.
func (m *Machine) needsValue(op opcode, arg int) bool {
	switch op {
	case opEndLoop:
		return arg == endsComprehension && is[starlark.Int](m.peek(0))
	case opAttr:
		onlyOneItem := arg == beforeIndex && is[starlark.Indexable](m.peek(0))
		return is[Deferred](m.peek(0)) && !onlyOneItem
	case opIndex:
		return is[Deferred](m.peek(0))
	case opCall:
		// A call that has entered a function has left no result yet.
		entered := m.frames[len(m.frames)-1].pc == 0
		return !entered && is[Deferred](m.peek(0))
	default:
		return false
	}
}

func (m *Machine) appendFolded(value starlark.Value, fold Fold) error {
	// In the real list the item would be nested one level deeper, which counts toward a limit.
	size, err := Size(starlark.Tuple{value})
	if err != nil {
		return err
	}
	item, err := m.deferral.item(fold, value)
	if err != nil {
		return err
	}
	m.log.Events = append(m.log.Events, Event{Item: item})
	m.log.FoldedSize += size
	// At this price the work runs out before the real list would be too large.
	return m.spend(size * (MaxWork / maxItems))
}

func (l *Log) add(observation Observation) {
	if !slices.Contains(l.Observations, observation) {
		l.Observations = append(l.Observations, observation)
	}
}
