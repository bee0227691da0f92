package packed

import "math/bits"

// A Conversion repacks records from one layout into another in which all their values fit.
type Conversion []shift

// A shift moves all the bits that go from one word to another by the same distance.
type shift struct {
	from, to uint32
	distance int
	mask     uint64
}

// NewConversion plans a conversion that keeps values and guard bits.
func NewConversion(from, to *Layout) Conversion {
	var c Conversion
	for node, fields := range from.fields {
		for i, field := range fields {
			target := to.fields[node][i]
			c = c.with(field, target)
			// The first field is the local state, which has no guard.
			if i > 0 {
				c = c.with(field.guard(), target.guard())
			}
		}
		if from.Shape.Spontaneous {
			c = c.with(from.noPort[node].guard(), to.noPort[node].guard())
		}
	}
	return c
}

// with adds the move of one field. Fields that go the same way are moved by one shift.
func (c Conversion) with(from, to Field) Conversion {
	distance := int(to.Shift) - int(from.Shift)
	mask := (from.Mask & to.Mask) << from.Shift
	for i, s := range c {
		if s.from == from.Word && s.to == to.Word && s.distance == distance {
			c[i].mask |= mask
			return c
		}
	}
	return append(c, shift{from: from.Word, to: to.Word, distance: distance, mask: mask})
}

// Apply converts one record.
func (c Conversion) Apply(into, record []uint64) {
	clear(into)
	for _, s := range c {
		into[s.to] |= bits.RotateLeft64(record[s.from]&s.mask, s.distance)
	}
}
