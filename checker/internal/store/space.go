package store

import "fmt"

// reserve is left free for Badger's own files. It writes through memory maps,
// where a full disk is a SIGBUS instead of an error.
const reserve = 16 << 20

// freeBytes is a variable so that tests can fill the disk.
var freeBytes = diskFree

func (s *Store) ensureSpace(bytes int64) error {
	free, err := freeBytes(s.Dir)
	if err != nil {
		return s.failure(err)
	}
	if need := uint64(bytes + reserve); free < need {
		return fmt.Errorf("the disk of the store %s is nearly full, with %d MiB free: free some space, and the same command resumes",
			s.Dir, free>>20)
	}
	return nil
}
