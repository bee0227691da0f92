// Package budget keeps a search within the memory that it may use.
package budget

import (
	"errors"
	"sync/atomic"
)

// ErrExhausted ends work that would need more memory than it has.
var ErrExhausted = errors.New("the memory budget is used up")

// A Budget counts the bytes in use against a limit, and is safe for concurrent use.
// Callers update it once for each large allocation, never for each state.
type Budget struct {
	Limit int64
	used  atomic.Int64
}

// Take reserves bytes if there is room.
func (b *Budget) Take(bytes int64) bool {
	used := b.used.Add(bytes)
	if used > b.Limit {
		b.used.Add(-bytes)
		return false
	}
	return true
}

// Add counts bytes as used even if that exceeds the limit. A negative number frees them.
func (b *Budget) Add(bytes int64) { b.used.Add(bytes) }

// Track accounts for a structure that grows and shrinks, and whose size is now bytes.
// The caller keeps a variable, counted, in which Track notes the size that it last heard.
func (b *Budget) Track(counted *int64, bytes int64) {
	if bytes != *counted {
		b.Add(bytes - *counted)
		*counted = bytes
	}
}

// Left returns the bytes still free, which may be negative.
func (b *Budget) Left() int64 { return b.Limit - b.used.Load() }
