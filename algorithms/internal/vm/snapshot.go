package vm

import (
	"encoding/binary"
	"fmt"
	"math"

	"go.starlark.net/starlark"
)

// Each value in a snapshot begins with a tag.
const (
	tagUnset byte = iota
	tagNone
	tagFalse
	tagTrue
	tagInt
	tagBigInt
	tagFloat
	tagString
	tagBytes
	tagRange
	tagTuple
	tagIterator
	// tagFrozen refers to an object of the program, or beyond those to an [External] of the deferral.
	tagFrozen
	// tagSeen refers to an earlier object. Objects are numbered as they begin.
	tagSeen
	tagList
	tagDict
	tagSet
	tagFunction
	tagMethod
	tagCell
	// tagSmall and the tags above it are the numbers from 0.
	tagSmall
)

// Snapshot saves all of a paused run that can affect its future: the call
// stack, the variables that may yet be read, half-evaluated expressions, loops,
// and the objects that these reach, with their sharing and order. Runs that
// agree on all that have equal snapshots, wherever their objects are in memory.
func (m *Machine) Snapshot() (string, error) {
	e := encoder{program: m.program, deferral: m.deferral, data: make([]byte, 0, 64)}
	e.number(len(m.frames))
	for i, f := range m.frames {
		e.number(f.code.id)
		e.number(f.pc)
		for slot, value := range m.slotsOf(i) {
			if f.isLive(slot) {
				e.value(value)
			}
		}
		e.values(m.operandsOf(i))
	}
	// A frame may yet assign to a cell that it will not read. That matters only if a closure
	// holds the cell too, which is known once all the rest is encoded. So these come last.
	for i, f := range m.frames {
		for slot, value := range m.slotsOf(i) {
			if f.isWriteOnlyCell(slot) {
				if _, held := e.seen[value]; !held {
					value = nil
				}
				e.value(value)
			}
		}
	}
	if e.err == nil && len(e.data) > maxSnapshot {
		e.err = errHugeState
	}
	if e.err != nil {
		return "", m.locate(e.err)
	}
	return string(e.data), nil
}

func (f frame) isLive(slot int) bool { return f.code.live[f.pc].Bit(slot) == 1 }

func (f frame) isWriteOnlyCell(slot int) bool {
	return slot < len(f.code.source.Locals) && f.code.isCell(slot) && !f.isLive(slot)
}

func (m *Machine) slotsOf(frame int) []starlark.Value {
	f := m.frames[frame]
	return m.stack[f.base : f.base+len(f.code.slots)]
}

func (m *Machine) operandsOf(frame int) []starlark.Value {
	f := m.frames[frame]
	end := len(m.stack)
	if frame+1 < len(m.frames) {
		end = m.frames[frame+1].base
	}
	return m.stack[f.base+len(f.code.slots) : end]
}

// An encoder writes values as bytes. It stops adding to them once they are more than maxSnapshot.
type encoder struct {
	program  *Program
	deferral *Deferral
	data     []byte
	// seen numbers the objects that have begun so far, other than frozen ones.
	seen map[starlark.Value]int
	err  error
}

func (e *encoder) tag(tag byte) { e.data = append(e.data, tag) }

func (e *encoder) number(n int) { e.data = binary.AppendUvarint(e.data, uint64(n)) }

func (e *encoder) tagged(tag byte, n int) {
	e.tag(tag)
	e.number(n)
}

func (e *encoder) text(tag byte, text string) {
	e.tagged(tag, len(text))
	e.data = append(e.data, text...)
}

func (e *encoder) values(values []starlark.Value) {
	e.number(len(values))
	for _, value := range values {
		e.value(value)
	}
}

func (e *encoder) value(value starlark.Value) {
	if len(e.data) > maxSnapshot {
		return
	}
	switch value := value.(type) {
	case nil:
		e.tag(tagUnset)
	case starlark.NoneType:
		e.tag(tagNone)
	case starlark.Bool:
		if value {
			e.tag(tagTrue)
		} else {
			e.tag(tagFalse)
		}
	case starlark.Int:
		e.integer(value)
	case starlark.Float:
		e.data = binary.AppendUvarint(append(e.data, tagFloat), math.Float64bits(float64(value)))
	case starlark.String:
		e.text(tagString, string(value))
	case starlark.Bytes:
		e.text(tagBytes, string(value))
	case starlark.Tuple:
		e.tag(tagTuple)
		e.values(value)
	case *iterator:
		e.tagged(tagIterator, value.start)
		e.number(value.next)
		e.value(value.source)
	default:
		e.other(value)
	}
}

func (e *encoder) integer(value starlark.Int) {
	switch n, fits := value.Int64(); {
	case !fits:
		e.text(tagBigInt, value.String())
	case n >= 0 && n <= int64(math.MaxUint8-tagSmall):
		e.tag(tagSmall + byte(n))
	default:
		e.data = binary.AppendVarint(append(e.data, tagInt), n)
	}
}

func (e *encoder) other(value starlark.Value) {
	switch {
	case hasIdentity(value):
		e.object(value)
	case e.deferral != nil && is[External](value):
		e.tagged(tagFrozen, len(e.program.frozen)+e.deferral.number(value))
	case isRange(value):
		e.text(tagRange, value.String())
	default:
		e.refuse(value)
	}
}

func (e *encoder) refuse(value starlark.Value) {
	e.err = fmt.Errorf("a %s value cannot be kept across a wait; turn it into a list with list()", value.Type())
}

func (e *encoder) object(object starlark.Value) {
	if index, ok := e.program.frozenIndex[object]; ok {
		e.tagged(tagFrozen, index)
		return
	}
	if index, ok := e.seen[object]; ok {
		e.tagged(tagSeen, index)
		return
	}
	if e.seen == nil {
		e.seen = map[starlark.Value]int{}
	}
	e.seen[object] = len(e.seen)
	switch object := object.(type) {
	case *starlark.List:
		e.tagged(tagList, object.Len())
	case *starlark.Dict:
		e.tagged(tagDict, object.Len())
	case *starlark.Set:
		e.tagged(tagSet, object.Len())
	case *Function:
		e.tagged(tagFunction, object.code.id)
	case *method:
		e.text(tagMethod, object.name)
	case *cell:
		e.tag(tagCell)
	default:
		e.refuse(object)
	}
	for part := range parts(object) {
		e.value(part)
	}
}
