package options

import (
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/cocheck/cocheck/algorithms"
	"github.com/cocheck/cocheck/checker"
	"github.com/cocheck/cocheck/internal/optionerr"
)

// setToSample returns what an option alone sets, given the first of some sample values that it accepts.
func setToSample(t *testing.T, option *Option) Values {
	t.Helper()
	for _, sample := range slices.Concat(option.Choices, []string{"1", "A=1", "1/2", "1M", "1G", "nodes"}) {
		var v Values
		if option.Set(&v, sample) == nil {
			return v
		}
	}
	t.Fatalf("--%s accepts none of the samples: add one", option.Name)
	return Values{}
}

func TestEveryOptionIsCompleteAndSetsAFieldOfItsOwn(t *testing.T) {
	outcomes := []Values{{}}
	for _, option := range table {
		if Find(option.Name) != option || option.Usage == "" || option.Commands == "" {
			t.Errorf("%s is declared twice, or lacks its usage or commands", option.Name)
		}
		v := setToSample(t, option)
		if slices.ContainsFunc(outcomes, func(other Values) bool { return reflect.DeepEqual(v, other) }) {
			t.Errorf("%s sets nothing, or what another option sets", option.Name)
		}
		outcomes = append(outcomes, v)
	}
}

func TestEveryFieldOfOptionsHasARow(t *testing.T) {
	var all checker.Options
	for _, option := range table {
		all = WithFallback(all, setToSample(t, option).Options)
	}
	fields := reflect.ValueOf(all)
	for i := range fields.NumField() {
		field := fields.Type().Field(i)
		// A callback has no flag, and Properties are filled in once the algorithm is loaded.
		needsRow := field.Type.Kind() != reflect.Func && field.Name != "Properties"
		if needsRow && fields.Field(i).IsZero() {
			t.Errorf("no row of the table sets Options.%s", field.Name)
		}
	}
}

func TestAFallbackFillsOnlyWhatIsUnset(t *testing.T) {
	own := checker.Options{Workers: 2, KeepGoing: true}
	got := WithFallback(own, checker.Options{Workers: 5, Memory: 7, Strict: true})
	want := checker.Options{Workers: 2, KeepGoing: true, Memory: 7, Strict: true}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

// A store that ignored such an option would answer with the result of another question.
func TestAStoreRefusesAnotherProblem(t *testing.T) {
	store := t.TempDir()
	sweep := func(options checker.Options) error {
		options.Store = store
		_, err := checker.Sweep(t.Context(), algorithms.Renaming(), checker.Bounds{MaxNodes: 1, MaxID: 2}, options)
		return err
	}
	if err := sweep(checker.Options{}); err != nil {
		t.Fatal(err)
	}
	for _, option := range Of("sweep") {
		options := setToSample(t, option).Options
		if option.Role != Problem || reflect.ValueOf(options).IsZero() {
			continue
		}
		// Strictness is applied to a result after it is read from the store.
		wantRefusal := option.Name != "strict"
		err := sweep(options)
		refused := err != nil && strings.Contains(err.Error(), option.Name)
		if refused != wantRefusal {
			t.Errorf("a store that was made without --%s gives %v: see verify.Options.OpenState", option.Name, err)
		}
	}
}

// The compiler cannot check the text in optionerr.Field("MaxStates"), so this reads the source.
func TestErrorsNameOnlyFlagsThatExist(t *testing.T) {
	call := regexp.MustCompile(`\bField\("(\w+)"\)`)
	found := 0
	err := filepath.WalkDir("../..", func(path string, _ fs.DirEntry, err error) error {
		if err != nil || filepath.Ext(path) != ".go" {
			return err
		}
		source, err := os.ReadFile(path)
		if err != nil || !strings.Contains(string(source), "optionerr") {
			return err
		}
		for _, match := range call.FindAllStringSubmatch(string(source), -1) {
			found++
			flag := optionerr.WithFlags(optionerr.Errorf("%s", optionerr.Field(match[1])))
			if Find(strings.TrimPrefix(flag, "--")) == nil {
				t.Errorf("%s speaks of %s, which is no flag", path, flag)
			}
		}
		return nil
	})
	if err != nil || found == 0 {
		t.Errorf("found %d names: %v", found, err)
	}
}

func FuzzSet(f *testing.F) {
	for _, seed := range []string{"", "1..8", "2,4,6", "1/2", "A=1", "1e6", "90s", "nan", "true", "svg"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, value string) {
		for _, option := range table {
			var v Values
			if option.Set(&v, value) != nil {
				continue
			}
			if v.Timeout < 0 || v.Options.Memory < 0 || v.Bounds.MinNodes > v.Bounds.MaxNodes || math.IsNaN(v.C) {
				t.Errorf("--%s %q gives %+v", option.Name, value, v)
			}
		}
	})
}
