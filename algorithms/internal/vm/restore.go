package vm

import (
	"encoding/binary"
	"math"
	"math/big"
	"strconv"
	"strings"

	"go.starlark.net/starlark"
)

// Restore returns a paused machine with the future of the one that gave the
// snapshot, which must come from this program. It shares nothing mutable.
func (p *Program) Restore(snapshot string, host Host) *Machine {
	m := p.NewMachine(host)
	m.restore(snapshot)
	return m
}

func (m *Machine) restore(snapshot string) {
	d := decoder{program: m.program, deferral: m.deferral, data: []byte(snapshot)}
	m.frames = make([]frame, d.number())
	for i := range m.frames {
		m.frames[i] = m.restoreFrame(&d)
	}
	top := m.frames[len(m.frames)-1]
	m.at = &top.code.instructions[top.pc-1]
	for _, f := range m.frames {
		m.restoreWriteOnlyCells(f, &d)
	}
	// A loop locks the container that it runs over, so that must wait until all containers are filled.
	for _, value := range m.stack {
		if it, ok := value.(*iterator); ok {
			it.open()
		}
	}
	m.paused = true
}

// restoreFrame pushes the variables and the operands of the next frame.
func (m *Machine) restoreFrame(d *decoder) frame {
	f := frame{code: m.program.codes[d.number()], pc: d.number(), base: len(m.stack)}
	for slot := range f.code.slots {
		if f.isLive(slot) {
			m.push(d.value())
		} else {
			m.push(nil)
		}
	}
	for range d.number() {
		m.push(d.value())
	}
	return f
}

// restoreWriteOnlyCells makes a new cell where the snapshot has none, because nothing else held it.
func (m *Machine) restoreWriteOnlyCells(f frame, d *decoder) {
	for slot := range f.code.slots {
		if !f.isWriteOnlyCell(slot) {
			continue
		}
		shared := d.value()
		if shared == nil {
			shared = new(cell)
		}
		m.stack[f.base+slot] = shared
	}
}

// A decoder reads what an [encoder] has written.
type decoder struct {
	program  *Program
	deferral *Deferral
	data     []byte
	// objects has those that have begun so far, in the order by which tagSeen refers to them.
	objects []starlark.Value
}

func (d *decoder) take(count int) []byte {
	taken := d.data[:count]
	d.data = d.data[count:]
	return taken
}

func (d *decoder) word() uint64 {
	word, size := binary.Uvarint(d.data)
	d.take(size)
	return word
}

func (d *decoder) number() int { return int(d.word()) }

func (d *decoder) text() string { return string(d.take(d.number())) }

func (d *decoder) values(count int) []starlark.Value {
	values := make([]starlark.Value, count)
	for i := range values {
		values[i] = d.value()
	}
	return values
}

func (d *decoder) value() starlark.Value {
	switch tag := d.take(1)[0]; tag {
	case tagUnset:
		return nil
	case tagNone:
		return starlark.None
	case tagFalse, tagTrue:
		return starlark.Bool(tag == tagTrue)
	case tagInt:
		n, size := binary.Varint(d.data)
		d.take(size)
		return starlark.MakeInt64(n)
	case tagBigInt:
		n, _ := new(big.Int).SetString(d.text(), 10)
		return starlark.MakeBigInt(n)
	case tagFloat:
		return starlark.Float(math.Float64frombits(d.word()))
	case tagString:
		return starlark.String(d.text())
	case tagBytes:
		return starlark.Bytes(d.text())
	case tagRange:
		return parseRange(d.text())
	case tagTuple:
		return starlark.Tuple(d.values(d.number()))
	case tagIterator:
		return &iterator{start: d.number(), next: d.number(), source: d.value()}
	case tagFrozen:
		index := d.number()
		if index >= len(d.program.frozen) {
			return d.deferral.externals[index-len(d.program.frozen)]
		}
		return d.program.frozen[index]
	case tagSeen:
		return d.objects[d.number()]
	case tagList, tagDict, tagSet:
		return d.container(tag)
	case tagFunction, tagMethod, tagCell:
		return d.holder(tag)
	default:
		return starlark.MakeInt(int(tag - tagSmall))
	}
}

// begin numbers an object before its parts are read, since they may refer to it.
func begin[T starlark.Value](d *decoder, object T) T {
	d.objects = append(d.objects, object)
	return object
}

func (d *decoder) container(tag byte) starlark.Value {
	count := d.number()
	switch tag {
	case tagList:
		items := make([]starlark.Value, count)
		list := begin(d, starlark.NewList(items))
		for i := range items {
			items[i] = d.value()
		}
		return list
	case tagDict:
		dict := begin(d, starlark.NewDict(count))
		for range count {
			must(dict.SetKey(d.value(), d.value()))
		}
		return dict
	default:
		set := begin(d, starlark.NewSet(count))
		for range count {
			must(set.Insert(d.value()))
		}
		return set
	}
}

// holder reads an object that holds other values but is no container: a function, a method or a cell.
func (d *decoder) holder(tag byte) starlark.Value {
	switch tag {
	case tagFunction:
		function := begin(d, &Function{code: d.program.codes[d.number()]})
		function.bound = d.values(function.code.boundValues())
		return function
	case tagMethod:
		bound := begin(d, &method{name: d.text()})
		bound.receiver = d.value()
		return bound
	default:
		shared := begin(d, new(cell))
		shared.content = d.value()
		return shared
	}
}

// parseRange reads a text such as range(1, 9, 2). The library offers no other way to get at a range's bounds.
func parseRange(text string) starlark.Value {
	var args starlark.Tuple
	for bound := range strings.SplitSeq(text[len("range("):len(text)-1], ", ") {
		n, err := strconv.Atoi(bound)
		must(err)
		args = append(args, starlark.MakeInt(n))
	}
	numbers, err := starlark.Universe["range"].(*starlark.Builtin).CallInternal(nil, args, nil)
	must(err)
	return numbers
}

// must is for what cannot fail on a snapshot that this package wrote.
func must(err error) {
	if err != nil {
		panic("damaged snapshot: " + err.Error())
	}
}
