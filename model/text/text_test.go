package text_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/cocheck/cocheck/model/text"
)

var spellings = []string{
	"aé\nb", "\ufeffaé\r\nb", "aé\rb", "\xff\xfea\x00\xe9\x00\r\x00\n\x00b\x00", "\xfe\xff\x00a\x00\xe9\x00\n\x00b",
	"a\x00\xe9\x00\n\x00b\x00", "\xff\xfe\x00\x00a\x00\x00\x00\xe9\x00\x00\x00\n\x00\x00\x00b\x00\x00\x00",
}

func TestDecode(t *testing.T) {
	for _, spelling := range spellings {
		if got, err := text.Decode([]byte(spelling)); got != "aé\nb" {
			t.Errorf("%q: got %q, %v", spelling, got, err)
		}
	}
	if _, err := text.Decode([]byte("a\nb\xe9")); err == nil || !strings.Contains(err.Error(), "line 2") {
		t.Errorf("a code page: got %v", err)
	}
}

func FuzzDecode(f *testing.F) {
	for _, spelling := range spellings {
		f.Add([]byte(spelling))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if got, err := text.Decode(data); err == nil && (!utf8.ValidString(got) || strings.ContainsAny(got, "\r\x00")) {
			t.Errorf("got %q", got)
		}
	})
}

func TestReadFileNamesTheFile(t *testing.T) {
	dir := t.TempDir()
	large := filepath.Join(dir, "large")
	if err := os.WriteFile(large, []byte("12345"), 0o600); err != nil {
		t.Fatal(err)
	}
	for _, path := range []string{large, dir, filepath.Join(dir, "absent")} {
		if _, err := text.ReadFile(path, 4); err == nil || !strings.Contains(err.Error(), path) {
			t.Errorf("%s: got %v", path, err)
		}
	}
	if got, err := text.ReadFile(large, 5); got != "12345" {
		t.Errorf("got %q, %v", got, err)
	}
}

func ExampleFields() {
	fmt.Println(text.Fields("[3, 1 2,]"))
	// Output: [3 1 2]
}

func ExampleSuggest() {
	names := []string{"quiescence", "termination"}
	fmt.Println("unknown property" + text.Suggest("Quiesence", names))
	fmt.Println("unknown property" + text.Suggest("fairness", names))
	// Output:
	// unknown property (did you mean "quiescence"?)
	// unknown property
}
