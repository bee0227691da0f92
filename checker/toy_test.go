package checker

import (
	"slices"
	"testing"

	"github.com/cocheck/cocheck/algorithms"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// A toy is an algorithm given as a table, on nodes that differ by their IDs.
type toy struct {
	opening map[int][]int
	rules   []rule
	status  map[string]model.Status
}

// A rule lets a node in one state consume from a port. Nodes start in the state named by their ID.
type rule struct {
	from  string
	port  int
	to    string
	sends []int
}

type toyState struct {
	toy  *toy
	name string
}

func (s toyState) Status() model.Status { return s.toy.status[s.name] }

func (s toyState) Moves(port int) (moves []model.Move) {
	for _, r := range s.toy.rules {
		if r.from == s.name && r.port == port {
			moves = append(moves, model.MoveTo(toyState{s.toy, r.to}, r.sends...))
		}
	}
	return moves
}

func (s toyState) Variables() []model.Variable {
	return []model.Variable{{Name: "state", Value: model.Value(s.name)}}
}

func (t toy) claiming(claims ...model.Property) *model.Algorithm {
	start := func(known model.Knowledge) model.Move {
		return model.MoveTo(toyState{&t, string(model.Int(known.ID))}, t.opening[known.ID]...)
	}
	return &model.Algorithm{Source: model.Source{Name: "toy"}, Claims: claims, Start: start}
}

func ring(ids ...int) model.Instance { return model.Instance{IDs: ids} }

func ports(list ...int) []int { return list }

// script loads a script from its text.
func script(t *testing.T, text string) *model.Algorithm {
	t.Helper()
	files := []model.SourceFile{{Path: "test.star", Text: text}}
	algorithm, err := algorithms.FromSource(model.Source{Name: "test.star", Files: files})
	if err != nil {
		t.Fatal(err)
	}
	return algorithm
}

func outcome(t *testing.T, properties []results.Property, name string) results.Property {
	t.Helper()
	i := slices.IndexFunc(properties, func(p results.Property) bool { return p.Name == name })
	if i < 0 {
		t.Fatalf("the result has no property %s: %+v", name, properties)
	}
	return properties[i]
}
