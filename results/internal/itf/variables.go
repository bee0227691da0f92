package itf

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/cocheck/cocheck/internal/words"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results/internal/timeline"
)

// A variable has a value at some nodes, and nil at the others.
type variable struct {
	name, typeName string
	valueAt        func(node) expression
}

func variablesOf(t *timeline.Timeline) []variable {
	variables := []variable{
		{"id", "Int", func(n node) expression { return integer(t.Instance.IDs[n.last.Node]) }},
		{"inbox", "(Int -> Int)", func(n node) expression {
			return mapOf(len(n.inbox), func(port int) expression { return integer(n.inbox[port]) })
		}},
		typed(t, "output", func(e *timeline.Event) model.Value { return e.Output }),
		{"terminated", "Bool", func(n node) expression { return n.last.Terminated }},
	}
	optional := []struct {
		name    string
		valueOf func(*timeline.Event) model.Value
	}{
		{"input", func(e *timeline.Event) model.Value { return t.Net.Knowledge(e.Node).Input }},
		{"clockwise", func(e *timeline.Event) model.Value { return intIf(e.Oriented, e.Clockwise) }},
		{"failure", func(e *timeline.Event) model.Value { return model.Value(e.Failure) }},
		{"line", func(e *timeline.Event) model.Value { return intIf(e.Position.Line > 0, e.Position.Line) }},
	}
	for _, o := range optional {
		if slices.ContainsFunc(t.Events, func(e *timeline.Event) bool { return o.valueOf(e) != "" }) {
			variables = append(variables, typed(t, o.name, o.valueOf))
		}
	}
	return append(variables, localsOf(t)...)
}

func intIf(present bool, n int) model.Value {
	if !present {
		return ""
	}
	return model.Int(n)
}

var wholeNumber = regexp.MustCompile(`^(0|-?[1-9]\d*)$`)

// typed gives a variable the narrowest type that has all of its values.
func typed(t *timeline.Timeline, name string, valueOf func(*timeline.Event) model.Value) variable {
	var values []string
	for _, event := range t.Events {
		if value := valueOf(event); value != "" {
			values = append(values, string(value))
		}
	}
	typeName, encode := narrowestType(values)
	return variable{name, typeName, func(n node) expression {
		if value := valueOf(n.last); value != "" {
			return encode(string(value))
		}
		return nil
	}}
}

// narrowestType returns the ITF type that has all of the values, and the function that encodes one in it.
func narrowestType(values []string) (name string, encode func(string) expression) {
	all := func(fits func(string) bool) bool {
		return len(values) > 0 && !slices.ContainsFunc(values, func(value string) bool { return !fits(value) })
	}
	switch {
	case all(wholeNumber.MatchString):
		return "Int", bigint
	case all(isBoolean):
		return "Bool", func(value string) expression { return strings.EqualFold(value, "true") }
	default:
		return "Str", func(value string) expression { return value }
	}
}

func isBoolean(value string) bool {
	return slices.Contains([]string{"True", "False", "true", "false"}, value)
}

// A local identifies one variable of a local state. A name can occur several times, as
// in a recursion, and repeats says how many variables before this one have it.
type local struct {
	name    string
	repeats int
}

// localsOf returns the algorithm's own variables, under names that are identifiers.
func localsOf(t *timeline.Timeline) []variable {
	var order []local
	values := map[local]map[*timeline.Event]model.Value{}
	for _, event := range t.Events {
		seen := map[string]int{}
		for _, v := range event.Variables {
			key := local{v.Name, seen[v.Name]}
			seen[v.Name]++
			if values[key] == nil {
				order = append(order, key)
				values[key] = map[*timeline.Event]model.Value{}
			}
			values[key][event] = v.Value
		}
	}
	variables := make([]variable, len(order))
	taken := map[string]int{}
	for i, key := range order {
		name := "var_" + identifier(key.name)
		taken[name]++
		if taken[name] > 1 {
			// A second n becomes var2_n. As var_n2, it could clash with a variable called n2.
			name = "var" + string(model.Int(taken[name])) + "_" + identifier(key.name)
		}
		variables[i] = typed(t, name, func(e *timeline.Event) model.Value { return values[key][e] })
	}
	return variables
}

var notInIdentifier = regexp.MustCompile(`\W`)

func identifier(name string) string {
	return notInIdentifier.ReplaceAllStringFunc(name, func(character string) string {
		return cmp.Or(words.GreekName([]rune(character)[0]), "_")
	})
}
