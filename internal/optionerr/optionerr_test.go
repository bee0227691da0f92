package optionerr

import (
	"errors"
	"fmt"
	"io"
	"testing"
)

func TestOnlyTheCommandLineSeesFlags(t *testing.T) {
	err := fmt.Errorf("a.toml:3: %w", Errorf("%s has %q: %w; raise %[1]s", MaxID, "MaxID", io.EOF))
	if got := err.Error(); got != `a.toml:3: MaxID has "MaxID": EOF; raise MaxID` {
		t.Errorf("in Go: %s", got)
	}
	if !errors.Is(err, io.EOF) {
		t.Error("the cause is lost")
	}
	if got := WithFlags(err); got != `a.toml:3: --max-id has "MaxID": EOF; raise --max-id` {
		t.Errorf("on the command line: %s", got)
	}
	if got := WithFlags(io.EOF); got != "EOF" {
		t.Errorf("an error that names no option: %s", got)
	}
}

func TestAFlagHasTheWordsOfItsField(t *testing.T) {
	for field, want := range map[string]string{
		"C": "--c", "Store": "--store", "MaxStates": "--max-states", "ZeroID": "--zero-id", "FIFO": "--fifo",
	} {
		if got := WithFlags(Errorf("%s", Field(field))); got != want {
			t.Errorf("%s is %s on the command line, want %s", field, got, want)
		}
	}
}
