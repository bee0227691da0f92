// Package paged has arrays that move their pages to a scratch file when memory
// is short, so that one graph algorithm serves in memory and on disk.
package paged

import (
	"errors"
	"hash/crc32"
	"os"
	"unsafe"

	"github.com/cocheck/cocheck/checker/internal/budget"
	"github.com/cocheck/cocheck/checker/internal/store"
	"github.com/cocheck/cocheck/internal/optionerr"
)

const (
	pageWords = 512
	pageBytes = 8 * pageWords
)

// A pageBuffer is the memory for one page.
type pageBuffer [pageWords]uint64

func (b *pageBuffer) bytes() []byte { return unsafe.Slice((*byte)(unsafe.Pointer(b)), pageBytes) }

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

// A Pager keeps a limited number of pages in memory, for any number of arrays. It is for one goroutine.
type Pager struct {
	// resident lists the pages in memory, at most maxResident. They are evicted in turn.
	resident    []location
	maxResident int
	nextToEvict int
	// unused has the buffers of arrays that have been cleared.
	unused []*pageBuffer

	// The scratch file is made in dir when the first page is evicted. It has room for so many slots of one page.
	dir   string
	file  *os.File
	slots int64
}

type location struct {
	array *Array
	page  int
}

type abort struct{ err error }

// Abort ends the work that [With] is running, which then returns err. It does so by a panic, because any
// read of an array can fail, and a check after each would make the graph algorithms hard to read.
func Abort(err error) { panic(abort{err}) }

// With runs work with a pager that holds so many bytes in memory. Beyond that
// it uses a file in dir, or gives up if dir is empty.
func With(bytes int64, dir string, work func(*Pager)) (err error) {
	const fewestPages, overheadPerPage = 64, 64
	p := &Pager{maxResident: int(max(bytes/(pageBytes+overheadPerPage), fewestPages)), dir: dir}
	defer func() {
		if p.file != nil {
			err = errors.Join(err, p.file.Close())
			_ = os.Remove(p.file.Name()) // On most systems it was removed when it was made.
		}
	}()
	defer func() {
		if cause := recover(); cause != nil {
			aborted, ours := cause.(abort)
			if !ours {
				panic(cause)
			}
			err = aborted.err
		}
	}()
	work(p)
	return nil
}

// An Array has a word at every index, zero until it is set.
type Array struct {
	pager *Pager
	pages []page
	// Len is the length for Push and Pop.
	Len uint64
}

type page struct {
	// buffer is nil unless the page is in memory.
	buffer *pageBuffer
	// slot is the page's place in the file plus one, or zero if it was never written. Its checksum there is sum.
	slot int64
	sum  uint32
	// dirty says that the page has changed since it was last read from the file.
	dirty bool
}

// NewArray returns an array of zeros.
func (p *Pager) NewArray() *Array { return &Array{pager: p} }

// Get returns a word.
func (a *Array) Get(index uint64) uint64 { return a.page(index).buffer[index%pageWords] }

// Set changes a word.
func (a *Array) Set(index, value uint64) {
	page := a.page(index)
	page.buffer[index%pageWords] = value
	page.dirty = true
}

// Push appends a word.
func (a *Array) Push(value uint64) {
	a.Set(a.Len, value)
	a.Len++
}

// Pop removes the last word and returns it.
func (a *Array) Pop() uint64 {
	a.Len--
	return a.Get(a.Len)
}

// Clear makes every word zero again, and frees the array's memory.
func (a *Array) Clear() {
	p := a.pager
	kept := p.resident[:0]
	for _, at := range p.resident {
		if at.array == a {
			p.unused = append(p.unused, a.pages[at.page].buffer)
		} else {
			kept = append(kept, at)
		}
	}
	p.resident = kept
	p.nextToEvict = 0
	a.pages = nil
	a.Len = 0
}

func (a *Array) page(index uint64) *page {
	number := index / pageWords
	if number < uint64(len(a.pages)) && a.pages[number].buffer != nil {
		return &a.pages[number]
	}
	return a.load(int(index / pageWords))
}

// load brings a page into memory.
func (a *Array) load(number int) *page {
	if missing := number + 1 - len(a.pages); missing > 0 {
		a.pages = append(a.pages, make([]page, missing)...)
	}
	p, page := a.pager, &a.pages[number]
	page.buffer = p.bufferFor(location{a, number})
	page.dirty = false
	if page.slot == 0 {
		clear(page.buffer[:])
		return page
	}
	_, err := p.file.ReadAt(page.buffer.bytes(), (page.slot-1)*pageBytes)
	if err == nil && crc32.Checksum(page.buffer.bytes(), castagnoli) != page.sum {
		err = errors.New("a page does not match its checksum")
	}
	p.abortOn(err)
	return page
}

// bufferFor returns memory for a page, and evicts another page if there is no room.
func (p *Pager) bufferFor(occupant location) *pageBuffer {
	if len(p.resident) < p.maxResident {
		p.resident = append(p.resident, occupant)
		if last := len(p.unused) - 1; last >= 0 {
			free := p.unused[last]
			p.unused = p.unused[:last]
			return free
		}
		return new(pageBuffer)
	}
	evicted := p.resident[p.nextToEvict]
	p.resident[p.nextToEvict] = occupant
	p.nextToEvict = (p.nextToEvict + 1) % len(p.resident)
	return p.evict(&evicted.array.pages[evicted.page])
}

// evict moves a page to the file, and returns the memory that it had.
func (p *Pager) evict(page *page) *pageBuffer {
	if p.dir == "" {
		Abort(budget.ErrExhausted)
	}
	if p.file == nil {
		var err error
		p.file, err = os.CreateTemp(p.dir, store.ScratchPrefix)
		p.abortOn(err)
		_ = os.Remove(p.file.Name()) // Where this works, not even a kill leaves the file behind.
	}
	free := page.buffer
	if page.dirty {
		if page.slot == 0 {
			p.slots++
			page.slot = p.slots
		}
		page.sum = crc32.Checksum(free.bytes(), castagnoli)
		_, err := p.file.WriteAt(free.bytes(), (page.slot-1)*pageBytes)
		p.abortOn(err)
	}
	page.buffer = nil
	return free
}

func (p *Pager) abortOn(err error) {
	if err != nil {
		Abort(optionerr.Errorf("cannot use a scratch file in %s: %w; free some space there, or raise %s",
			p.dir, err, optionerr.Field("Memory")))
	}
}
