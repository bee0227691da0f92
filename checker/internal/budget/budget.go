// Package budget keeps a search within the memory that it may use.
package budget

import (
	"errors"
	"sync/atomic"
)

// ErrExhausted ends work that would need more memory than it has.
var ErrExhausted = errors.New("the memory budget is used up")

// A Budget counts bytes. It is touched once for each chunk or table, never for each state.
type Budget struct {
	Limit int64
	used  atomic.Int64
}

// Take reserves bytes if there is room.
func (b *Budget) Take(bytes int64) bool {
	if b.used.Add(bytes) > b.Limit {
		b.used.Add(-bytes)
		return false
	}
	return true
}

// Add counts bytes that are in use whether or not there is room, or returns them if negative.
func (b *Budget) Add(bytes int64) { b.used.Add(bytes) }

// Track brings the count for something that grows and shrinks up to date.
func (b *Budget) Track(counted *int64, bytes int64) {
	if bytes != *counted {
		b.Add(bytes - *counted)
		*counted = bytes
	}
}

// Left returns the bytes still free, which may be negative.
func (b *Budget) Left() int64 { return b.Limit - b.used.Load() }
