package results_test

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/cocheck/cocheck/results"
)

func writing(content string, failure error) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, content)
		return errors.Join(err, failure)
	}
}

func wantEntries(t *testing.T, folder string, want int) {
	t.Helper()
	if entries, err := os.ReadDir(folder); err != nil || len(entries) != want {
		t.Errorf("the folder has %v, %v; want %d entries", entries, err, want)
	}
}

func TestWriteFileReplacesAllOrNothing(t *testing.T) {
	folder := t.TempDir()
	path := filepath.Join(folder, "résultat.json")
	if err := results.CheckWritable(path); err != nil {
		t.Fatal(err)
	}
	wantEntries(t, folder, 0)
	for _, content := range []string{"the first", "second"} {
		writeErr := results.WriteFile(path, writing(content, nil))
		err := errors.Join(writeErr, results.CheckWritable(path))
		if err != nil || readFile(t, path) != content {
			t.Fatalf("got %q, %v", readFile(t, path), err)
		}
	}
	err := results.WriteFile(path, writing(strings.Repeat("x", 1<<16), io.ErrShortWrite))
	if !errors.Is(err, io.ErrShortWrite) || readFile(t, path) != "second" {
		t.Errorf("a failed write gave %v, or changed the file", err)
	}
	wantEntries(t, folder, 1)
}

func TestWriteFileKeepsLinksAndPermissions(t *testing.T) {
	folder := t.TempDir()
	target, link := filepath.Join(folder, "target"), filepath.Join(folder, "link")
	if err := errors.Join(os.WriteFile(target, nil, 0o600), os.Symlink(target, link)); err != nil {
		t.Skip("there are no symbolic links here:", err)
	}
	before, _ := os.Stat(target)
	if err := results.WriteFile(link, writing("new", nil)); err != nil {
		t.Fatal(err)
	}
	if after, err := os.Stat(target); err != nil || after.Mode() != before.Mode() || readFile(t, target) != "new" {
		t.Errorf("the target has %q, %v, or another mode", readFile(t, target), err)
	}
}

func TestAPathThatCannotBeWrittenIsNamed(t *testing.T) {
	folder := t.TempDir()
	for path, cause := range map[string]string{
		folder:                                 "it is a folder",
		filepath.Join(folder, "missing", "x"):  "there is no folder",
		filepath.Join(folder, "missing") + "/": "folder",
		"":                                     "empty",
	} {
		for _, err := range []error{results.CheckWritable(path), results.WriteFile(path, writing("x", nil))} {
			message := fmt.Sprint(err)
			if !strings.Contains(message, "cannot write "+path) || !strings.Contains(message, cause) {
				t.Errorf("%q: got %v, want %q", path, err, cause)
			}
		}
	}
	wantEntries(t, folder, 0)
}
