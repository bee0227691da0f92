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

type frame [pageWords]uint64

func (f *frame) bytes() []byte { return unsafe.Slice((*byte)(unsafe.Pointer(f)), pageBytes) }

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

// A Pager shares a number of frames among arrays. It is for one goroutine.
type Pager struct {
	// resident lists the pages in memory. They are evicted in turn.
	resident []location
	hand     int
	frames   int
	spare    []*frame

	dir   string
	file  *os.File
	slots int64
}

type location struct {
	array *Array
	page  int
}

type abort struct{ err error }

// Abort ends the work that [With] is running. Reading an array can fail, and
// checking every read would bury the algorithms.
func Abort(err error) { panic(abort{err}) }

// With runs work with a pager that holds so many bytes in memory. Beyond that
// it uses a file in dir, or gives up if dir is empty.
func With(bytes int64, dir string, work func(*Pager)) (err error) {
	const fewestFrames = 64
	p := &Pager{frames: int(max(bytes/(pageBytes+64), fewestFrames)), dir: dir}
	defer func() {
		if p.file != nil {
			err = errors.Join(err, p.file.Close())
			_ = os.Remove(p.file.Name()) // It is gone already where open files can be removed.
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
	frame *frame
	// slot is the page's place in the file plus one, and sum its checksum there.
	slot  int64
	sum   uint32
	dirty bool
}

// NewArray returns an array of zeros.
func (p *Pager) NewArray() *Array { return &Array{pager: p} }

// Get returns a word.
func (a *Array) Get(index uint64) uint64 { return a.page(index).frame[index%pageWords] }

// Set changes a word.
func (a *Array) Set(index, value uint64) {
	page := a.page(index)
	page.frame[index%pageWords], page.dirty = value, true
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

// Clear makes every word zero again, and frees the array's frames.
func (a *Array) Clear() {
	p := a.pager
	kept := p.resident[:0]
	for _, at := range p.resident {
		if at.array == a {
			p.spare = append(p.spare, a.pages[at.page].frame)
		} else {
			kept = append(kept, at)
		}
	}
	p.resident, p.hand, a.pages, a.Len = kept, 0, nil, 0
}

func (a *Array) page(index uint64) *page {
	if number := index / pageWords; number < uint64(len(a.pages)) && a.pages[number].frame != nil {
		return &a.pages[number]
	}
	return a.load(int(index / pageWords))
}

func (a *Array) load(number int) *page {
	if missing := number + 1 - len(a.pages); missing > 0 {
		a.pages = append(a.pages, make([]page, missing)...)
	}
	p, page := a.pager, &a.pages[number]
	page.frame, page.dirty = p.freeFrame(location{a, number}), false
	if page.slot == 0 {
		clear(page.frame[:])
		return page
	}
	_, err := p.file.ReadAt(page.frame.bytes(), (page.slot-1)*pageBytes)
	if err == nil && crc32.Checksum(page.frame.bytes(), castagnoli) != page.sum {
		err = errors.New("a page does not match its checksum")
	}
	p.check(err)
	return page
}

func (p *Pager) freeFrame(occupant location) *frame {
	if len(p.resident) < p.frames {
		p.resident = append(p.resident, occupant)
		if last := len(p.spare) - 1; last >= 0 {
			free := p.spare[last]
			p.spare = p.spare[:last]
			return free
		}
		return new(frame)
	}
	victim := p.resident[p.hand]
	p.resident[p.hand], p.hand = occupant, (p.hand+1)%len(p.resident)
	return p.evict(&victim.array.pages[victim.page])
}

func (p *Pager) evict(page *page) *frame {
	if p.dir == "" {
		Abort(budget.ErrExhausted)
	}
	if p.file == nil {
		var err error
		p.file, err = os.CreateTemp(p.dir, store.ScratchPrefix)
		p.check(err)
		_ = os.Remove(p.file.Name()) // Where this works, not even a kill leaves the file behind.
	}
	free := page.frame
	if page.dirty {
		if page.slot == 0 {
			p.slots++
			page.slot = p.slots
		}
		page.sum = crc32.Checksum(free.bytes(), castagnoli)
		_, err := p.file.WriteAt(free.bytes(), (page.slot-1)*pageBytes)
		p.check(err)
	}
	page.frame = nil
	return free
}

func (p *Pager) check(err error) {
	if err != nil {
		Abort(optionerr.Errorf("cannot use a scratch file in %s: %w; free some space there, or raise %s", p.dir, err, optionerr.Memory))
	}
}
