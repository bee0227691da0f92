// Package atomicfile replaces files so that a reader sees all of the old content
// or all of the new, also after a crash.
package atomicfile

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// Write writes a file atomically: after an error or a crash, the path has
// what it had before. A device or a pipe is written in place.
func Write(path string, write func(io.Writer) error) error {
	return cannotWrite(path, writeFile(path, write))
}

// CheckWritable returns the error that [Write] would meet in creating the
// file, so that it can be reported before a long search. It changes nothing.
func CheckWritable(path string) error {
	if info, err := os.Stat(path); err == nil && (isSpecial(info) || standardStream(info) != nil) {
		return nil
	}
	draft, _, err := createDraft(path)
	if err == nil {
		err = errors.Join(draft.Close(), os.Remove(draft.Name()))
	}
	return cannotWrite(path, err)
}

func writeFile(path string, write func(io.Writer) error) error {
	if info, err := os.Stat(path); err == nil {
		if stream := standardStream(info); stream != nil {
			return writeBuffered(stream, write)
		}
		if isSpecial(info) {
			return writeInPlace(path, write)
		}
	}
	draft, target, err := createDraft(path)
	if err != nil {
		return err
	}
	if err := writeBuffered(draft, write); err != nil {
		return errors.Join(err, draft.Close(), os.Remove(draft.Name()))
	}
	return Install(draft, target)
}

// Install flushes a finished draft to disk, closes it, and renames it to the
// target, which must be in the same folder. If that fails, the draft is removed.
func Install(draft *os.File, target string) error {
	err := errors.Join(draft.Sync(), draft.Close())
	if err == nil {
		err = os.Rename(draft.Name(), target)
	}
	if err != nil {
		return errors.Join(err, os.Remove(draft.Name()))
	}
	return nil
}

// isSpecial reports whether a file is something like a device or a pipe, which cannot be replaced.
func isSpecial(info fs.FileInfo) bool { return !info.Mode().IsRegular() && !info.IsDir() }

// standardStream returns standard output or standard error if it goes to the given file, as with the path
// /dev/stdout under a redirection. Replacing that file would lose the rest of the program's output.
func standardStream(info fs.FileInfo) *os.File {
	for _, stream := range []*os.File{os.Stdout, os.Stderr} {
		if own, err := stream.Stat(); err == nil && os.SameFile(info, own) {
			return stream
		}
	}
	return nil
}

func writeInPlace(path string, write func(io.Writer) error) error {
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	return errors.Join(writeBuffered(file, write), file.Close())
}

func writeBuffered(file *os.File, write func(io.Writer) error) error {
	buffer := bufio.NewWriter(file)
	if err := write(buffer); err != nil {
		return err
	}
	return buffer.Flush()
}

// createDraft creates a file beside the target, which is the path with its
// symbolic links followed, and gives it the target's permissions.
func createDraft(path string) (draft *os.File, target string, err error) {
	if path == "" {
		return nil, "", errors.New("the name is empty")
	}
	target, err = filepath.EvalSymlinks(path)
	if err != nil {
		target = path
	}
	var mode fs.FileMode = 0o666
	info, err := os.Stat(target)
	switch {
	case errors.Is(err, fs.ErrNotExist):
	case err != nil:
		return nil, "", err
	case info.IsDir():
		return nil, "", errors.New("it is a folder: name a file")
	default:
		mode = info.Mode().Perm()
		// A rename would replace a read-only file too, so writing nothing to it tests the permission.
		if err := writeInPlace(target, func(io.Writer) error { return nil }); err != nil {
			return nil, "", err
		}
	}
	folder := filepath.Dir(target)
	draft, err = os.OpenFile(filepath.Join(folder, ".cocheck-"+rand.Text()), os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if errors.Is(err, fs.ErrNotExist) {
		err = fmt.Errorf("there is no folder %s: create it first", folder)
	}
	return draft, target, err
}

// cannotWrite names the path that the user gave, not the draft's.
func cannotWrite(path string, err error) error {
	if err == nil {
		return nil
	}
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathError.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
