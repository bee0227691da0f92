package diagram

// A cache remembers the results of operations on the nodes of one layer. It
// loses nothing between collections, since saturation takes exponential time if it does.
type cache struct {
	entries []entry
	count   int
}

type entry struct {
	key    key
	result ref
}

// A key has a tag of 16 bits, such as a rule, and two operands of 24. The last is a node, so no key is 0.
type key uint64

func keyOf(tag uint16, other, node uint32) key {
	return key(tag)<<(2*nodeBits) | key(other)<<nodeBits | key(node)
}

func (c *cache) bytes() int64 {
	const bytesPerEntry = 16
	return int64(bytesPerEntry * len(c.entries))
}

// slot returns the entry with a key, or the empty one where it belongs.
func (c *cache) slot(k key) *entry {
	mask := uint64(len(c.entries) - 1)
	for at := mix(uint64(k)); ; at++ {
		if e := &c.entries[at&mask]; e.key == k || e.key == 0 {
			return e
		}
	}
}

func (c *cache) get(k key) (ref, bool) {
	if c.count == 0 {
		return ref{}, false
	}
	e := c.slot(k)
	return e.result, e.key != 0
}

// remember adds an entry whose key is new, and returns its result.
func (f *Forest) remember(c *cache, k key, result ref) ref {
	// Linear probing slows down in a table that is more than three quarters full.
	if 4*c.count >= 3*len(c.entries) {
		f.rehash(c, max(2*len(c.entries), 16))
	}
	*c.slot(k) = entry{k, result}
	c.count++
	return result
}

func (f *Forest) rehash(c *cache, size int) {
	old := *c
	c.entries = make([]entry, size)
	f.bytes += c.bytes() - old.bytes()
	for _, e := range old.entries {
		if e.key != 0 {
			*c.slot(e.key) = e
		}
	}
}
