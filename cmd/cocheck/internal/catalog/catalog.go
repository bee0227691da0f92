// Package catalog describes algorithms and properties, for list and for completion.
package catalog

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/cocheck/cocheck/algorithms"
	"github.com/cocheck/cocheck/internal/words"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/model/text"
	"github.com/cocheck/cocheck/properties"
	"github.com/cocheck/cocheck/results"
)

// A Listing is the result of cocheck list.
type Listing struct {
	results.Header
	Algorithms []algorithm `json:"algorithms"`
	// Properties are those that any algorithm can be checked for.
	Properties []property `json:"properties"`
}

type algorithm struct {
	Name    string         `json:"name"`
	Aliases []string       `json:"aliases,omitempty"`
	Summary string         `json:"summary"`
	Network model.Topology `json:"network"`
	Inputs  []model.Value  `json:"inputs,omitempty"`
	Claims  []property     `json:"claims"`
	Lemmas  []property     `json:"lemmas,omitempty"`
}

type property struct {
	Name    string `json:"name"`
	Summary string `json:"summary"`
	Formula string `json:"formula,omitempty"`
}

// Builtins describes the built-in algorithms.
func Builtins() Listing { return Of(algorithms.Builtins()...) }

// Of describes some algorithms, and the standard properties.
func Of(list ...*model.Algorithm) Listing {
	standard := append(properties.Standard(), properties.PulseBound("", nil))
	listing := Listing{Header: results.NewHeader("list"), Properties: describe(standard)}
	for _, a := range list {
		listing.Algorithms = append(listing.Algorithms, algorithm{
			Name:    a.Name,
			Aliases: algorithms.Aliases(a.Name),
			Summary: a.Summary,
			Network: cmp.Or(a.Topology, model.OrientedRing),
			Inputs:  a.Inputs,
			Claims:  describe(a.Claims),
			Lemmas:  describe(a.Lemmas),
		})
	}
	return listing
}

func describe(list []model.Property) []property {
	described := make([]property, len(list))
	for i, p := range list {
		described[i] = property{p.Name, p.Summary, p.Formula}
	}
	return described
}

func (l Listing) WriteJSON(w io.Writer) error {
	encoded, err := json.MarshalIndent(l, "", "  ")
	if err != nil {
		return err
	}
	_, err = io.WriteString(w, words.BreakCommands(string(encoded), `\u005b`)+"\n")
	return err
}

// Text describes one algorithm in full, and several in a line each.
func (l Listing) Text() string {
	if len(l.Algorithms) == 1 {
		return words.Printable(l.Algorithms[0].text())
	}
	var rows []string
	for _, a := range l.Algorithms {
		rows = append(rows, a.title()+"\t"+a.Summary)
	}
	return "Algorithms\n" + aligned(rows) + section("Properties, and when they hold", l.Properties) +
		"\nALGORITHM may also be the path of a .star script. cocheck list ALGORITHM shows its claims and lemmas.\n"
}

func (a algorithm) title() string {
	if len(a.Aliases) == 0 {
		return a.Name
	}
	return a.Name + " (" + strings.Join(a.Aliases, ", ") + ")"
}

func (a algorithm) text() string {
	page := strings.TrimSpace(a.title()+"\n"+a.Summary) + "\n\nNetwork: " + string(a.Network) + "\n"
	if len(a.Inputs) > 0 {
		page += fmt.Sprintf("Inputs: %s\n", a.Inputs)
	}
	return page + section("Claims, checked by default", a.Claims) + section("Lemmas, checked under --lemmas", a.Lemmas)
}

func section(title string, list []property) string {
	if len(list) == 0 {
		return ""
	}
	var rows []string
	for _, p := range list {
		row := p.Name + "\t" + p.Summary
		if !strings.Contains(row, p.Formula) {
			row += ": " + p.Formula
		}
		rows = append(rows, row)
	}
	return "\n" + title + "\n" + aligned(rows)
}

// aligned indents rows whose cells are separated by tabs, and lines the cells up.
func aligned(rows []string) string {
	var page strings.Builder
	table := tabwriter.NewWriter(&page, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "  "+strings.Join(rows, "\n  "))
	_ = table.Flush() // A strings.Builder never fails.
	return page.String()
}

// AlgorithmNames returns the built-ins, and the scripts that start with a prefix.
func AlgorithmNames(prefix string) []string {
	var names []string
	for _, a := range algorithms.Builtins() {
		names = append(names, a.Name)
	}
	// Glob tidies the folder's spelling, which the shell needs as typed.
	folder, _ := filepath.Split(prefix)
	scripts, _ := filepath.Glob(prefix + "*.star")
	for _, script := range scripts {
		names = append(names, folder+filepath.Base(script))
	}
	return names
}

// PropertyNames returns the standard properties and those of the built-ins.
func PropertyNames() []string {
	listing := Builtins()
	all := listing.Properties
	for _, a := range listing.Algorithms {
		all = slices.Concat(all, a.Claims, a.Lemmas)
	}
	var names []string
	for _, p := range all {
		names = append(names, p.Name)
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// IsAlgorithm reports whether a word names a built-in or a .star file.
func IsAlgorithm(word string) bool {
	if strings.EqualFold(filepath.Ext(word), ".star") {
		return true
	}
	isWord := func(name string) bool { return text.SameName(name, word) }
	return slices.ContainsFunc(Builtins().Algorithms, func(a algorithm) bool {
		return isWord(a.Name) || slices.ContainsFunc(a.Aliases, isWord)
	})
}
