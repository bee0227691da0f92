// Package testscript loads the scripts that tests of the checker spell out.
package testscript

import (
	"testing"

	"github.com/cocheck/cocheck/algorithms"
	"github.com/cocheck/cocheck/model"
)

// Load returns the algorithm of a script. It ends the test if the script has an error.
func Load(t *testing.T, text string) *model.Algorithm {
	t.Helper()
	file := model.SourceFile{Path: "test.star", Text: text}
	algorithm, err := algorithms.FromSource(model.Source{Name: file.Path, Files: []model.SourceFile{file}})
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	return algorithm
}

// OnRing is [Load] together with an oriented ring.
func OnRing(t *testing.T, text string, ids ...int) (*model.Algorithm, *model.Network) {
	t.Helper()
	net, err := model.NewNetwork(model.Instance{IDs: ids})
	if err != nil {
		t.Fatal(err)
	}
	return Load(t, text), net
}
