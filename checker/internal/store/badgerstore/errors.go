package badgerstore

import (
	"errors"
	"fmt"
	"runtime/debug"
	"strings"
	"syscall"
)

// cures says what to do about each limit of the system that a store can meet.
var cures = []struct {
	cause syscall.Errno
	cure  string
}{
	{syscall.ENFILE, "end some other programs"}, // It comes first, since its text contains the next one's.
	{syscall.EMFILE, "raise the limit with ulimit -n"},
	{syscall.EFBIG, "raise the limit with ulimit -f"},
	{syscall.ENOSPC, "free some space or inodes"},
	{syscall.EDQUOT, "free some space or inodes, or have the quota raised"},
}

// limitError returns a message with the cure if a limit of the system caused err, and otherwise nil.
// It goes by the text, because Badger does not wrap the errors that it passes on.
func limitError(dir string, err error) error {
	for _, limit := range cures {
		if strings.Contains(err.Error(), limit.cause.Error()) {
			return fmt.Errorf("the store %s cannot be used: %w; %s, and the same command resumes",
				dir, limit.cause, limit.cure)
		}
	}
	return nil
}

// ioError wraps an I/O error, which leaves the last checkpoint intact. It passes nil through.
func (s *Store) ioError(err error) error {
	if err == nil {
		return nil
	}
	if limit := limitError(s.dir, err); limit != nil {
		return limit
	}
	return fmt.Errorf("the store %s cannot be used: %w; once that is put right, the same command resumes", s.dir, err)
}

// Damaged returns the error for content that is not what was written.
func (s *Store) Damaged(symptom string) error { return damaged(s.dir, symptom) }

func damaged(dir, symptom string) error {
	return fmt.Errorf("the store %s is damaged (%s): restore it from a copy, or delete the folder to start again",
		dir, symptom)
}

var errFault = errors.New("a memory-mapped file could not be accessed")

// catchFaults turns a panic or a SIGBUS in the calling goroutine into errFault.
func catchFaults(access func() error) (err error) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%w: %v", errFault, cause)
		}
	}()
	return access()
}
