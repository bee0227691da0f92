package results

import (
	"fmt"
	"reflect"
	"strings"

	"github.com/cocheck/cocheck/internal/builtin"
	"github.com/cocheck/cocheck/internal/words"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results/internal/report"
	"github.com/cocheck/cocheck/results/internal/timeline"
)

// recheck says how to check one instance of the sweep for some properties: by a
// command line, or in Go if the command cannot load the algorithm.
func (s *Sweep) recheck(check *Check, properties []string) []report.Element {
	if len(s.Algorithm.Files) > 0 || builtin.Is(s.Algorithm) {
		return []report.Element{{Command: s.checkCommand(check, properties)}}
	}
	call := fmt.Sprintf("Call checker.Check for %s with %s%s.",
		words.List(properties), goLiteral(check.Instance), s.valuesIn(check))
	return []report.Element{report.Paragraph(report.Plain, call)}
}

// goLiteral spells an instance as Go code, without the fields that are not set.
func goLiteral(instance model.Instance) string {
	var fields []string
	for field, value := range reflect.ValueOf(instance).Fields() {
		switch {
		case value.IsZero():
		case value.Kind() == reflect.Pointer:
			fields = append(fields, fmt.Sprintf("%s: new(%#v)", field.Name, value.Elem()))
		default:
			fields = append(fields, fmt.Sprintf("%s: %#v", field.Name, value))
		}
	}
	return "model.Instance{" + strings.Join(fields, ", ") + "}"
}

// checkCommand returns the command line that checks one instance of the sweep.
func (s *Sweep) checkCommand(check *Check, properties []string) string {
	command := append([]string{"cocheck", "check", asOperand(s.Algorithm.Name)}, words.Flags(check.Instance)...)
	add := func(flag string, values ...string) {
		for _, value := range values {
			if value != "" {
				command = append(command, flag, value)
			}
		}
	}
	add("--param", timeline.Params(s.sourceOf(check))...)
	add("--property", properties...)
	if s.Scope.KeepGoing && len(namesWith(check.Properties, StatusViolated)) > 1 {
		command = append(command, "--keep-going")
	}
	return words.Command(command...)
}

// asOperand spells the path of a script so that it is not taken for a flag.
func asOperand(name string) string {
	if strings.HasPrefix(name, "-") {
		return "./" + name
	}
	return name
}

// sourceOf returns the algorithm with the constants that it had in one check.
func (s *Sweep) sourceOf(check *Check) model.Source {
	if len(s.Scope.Vary) > 0 {
		return check.Algorithm
	}
	return s.Algorithm
}
