package algorithms_test

import (
	"os"
	"strings"
	"testing"

	"github.com/cocheck/cocheck/algorithms"
)

func TestLoad(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, name := range []string{"mine.star", "bare", "terminating"} {
		if err := os.WriteFile(name, []byte("def node(): pass"), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for name, want := range map[string]string{
		"ALG1": "stabilizing", "Orienting_Doubled": "orienting-doubled", "terminating": "terminating",
		"./terminating": "./terminating", "mine.star": "mine.star", "bare": "bare",
	} {
		algorithm, err := algorithms.Load(name, nil)
		if err != nil || algorithm.Name != want {
			t.Fatalf("%s: got %v, %v, want %s", name, algorithm, err, want)
		}
		again, err := algorithms.FromSource(algorithm.Source)
		if err != nil || len(again.Claims) != len(algorithm.Claims) {
			t.Errorf("%s from its source: %v, %v", name, again, err)
		}
	}
	for name, want := range map[string]string{
		"terminatng": `did you mean "terminating"`, "mine": `did you mean "mine.star"`, "": "name one of stabilizing",
		"gone.star": "cannot read gone.star", "alg1": "only scripts have them",
	} {
		_, err := algorithms.Load(name, map[string]string{"K": "1"})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", name, err, want)
		}
	}
}
