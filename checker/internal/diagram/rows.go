package diagram

// A rowCache has the results of the first few rules or tests that an operation
// applies in a layer, in one row for each node. That is far smaller than a [cache], and the
// events on one node share a cache line. It holds only results without weight.
type rowCache struct {
	tags  [rowLength]uint32
	used  int
	pages []*[pageRows]row
}

// A row has a result's node plus one, or zero where none is known.
type row [rowLength]uint32

const (
	// rowLength is enough for the rules that pass through a layer of a ring, and keeps a row well within a cache line.
	rowLength = 6
	// pageRows keeps a page at 3 KiB, so that an operation on a few nodes clears little memory.
	pageRows  = 128
	pageBytes = 4 * rowLength * pageRows
)

// cell returns where the result for a tag and a node belongs, or nil if there is no room for that tag.
func (f *Forest) cell(c *rowCache, tag, node uint32) *uint32 {
	column := 0
	for column < c.used && c.tags[column] != tag {
		column++
	}
	if column == c.used {
		if column == rowLength {
			return nil
		}
		c.tags[column] = tag
		c.used++
	}
	page := int(node / pageRows)
	if page >= len(c.pages) || c.pages[page] == nil {
		f.addPage(c, page)
	}
	return &c.pages[page][node%pageRows][column]
}

// recall returns a result that [Forest.record] has put in the cell, which may be nil, or else in the layer's memo.
func (l *layer) recall(cell *uint32, k key) (ref, bool) {
	if cell != nil && *cell != 0 {
		return ref{node: *cell - 1}, true
	}
	return l.memo.get(k)
}

// record keeps a result for [layer.recall], and returns it.
func (f *Forest) record(l *layer, cell *uint32, k key, result ref) ref {
	if cell == nil || result.weight != 0 {
		return f.remember(&l.memo, k, result)
	}
	*cell = result.node + 1
	return result
}

func (f *Forest) addPage(c *rowCache, page int) {
	for page >= len(c.pages) {
		c.pages = append(c.pages, nil)
	}
	c.pages[page] = new([pageRows]row)
	f.bytes += pageBytes
}

func (f *Forest) dropRows(c *rowCache) {
	for _, page := range c.pages {
		if page != nil {
			f.bytes -= pageBytes
		}
	}
	*c = rowCache{}
}

// forgetDead is [Forest.forgetDead] for rows.
func (c *rowCache) forgetDead(live []bool) {
	for number, page := range c.pages {
		for i := 0; page != nil && i < pageRows && number*pageRows+i < len(live); i++ {
			for column, result := range page[i] {
				if result != 0 && (!live[number*pageRows+i] || !live[result-1]) {
					page[i][column] = 0
				}
			}
		}
	}
}
