package script

import (
	"maps"
	"slices"

	"github.com/cocheck/cocheck/algorithms/internal/lint"
	"github.com/cocheck/cocheck/internal/words"
	"github.com/cocheck/cocheck/model"
)

// vocabulary tells package lint which names have a meaning in a script.
func vocabulary() lint.Vocabulary {
	described := map[string]lint.Primitive{}
	for name, p := range primitives {
		described[name] = p.describe()
	}
	return lint.Vocabulary{
		Primitives:       described,
		Constants:        namedValues,
		Prefixes:         slices.Sorted(maps.Keys(quantifiers)),
		ReservedPrefixes: reservedPrefixes,
		NetFields:        netFields,
	}
}

func (p primitive) describe() lint.Primitive {
	described := map[action]lint.Primitive{
		sends:          {Gives: lint.Nothing, Parameter: "port"},
		orients:        {Gives: lint.Nothing, Parameter: "port"},
		outputs:        {Gives: lint.Nothing, Parameter: "value"},
		waits:          {Gives: lint.Port},
		polls:          {Gives: lint.PollResult, Parameter: "port"},
		countsSent:     {Gives: lint.Total, Parameter: "port"},
		countsReceived: {Gives: lint.Total, Parameter: "port"},
		chooses:        {Gives: lint.Choice, Parameter: "values"},
	}[p.action]
	described.Port = p.port
	if p.port != model.NoPort {
		described.Parameter = ""
	}
	return described
}

// addWarnings gives a declared algorithm the warnings about its code. A near miss of a property's name is an error.
func (s *script) addWarnings(algorithm *model.Algorithm, linter *lint.Linter) error {
	checked := slices.Collect(maps.Keys(s.netFunctions))
	unused, err := linter.Unused(checked)
	if err != nil {
		return err
	}
	algorithm.Unused = slices.Concat(s.sentences(unused), s.defaultedKnowledge(algorithm), s.untoldLeader(algorithm))
	algorithm.Xors = s.sentences(linter.Xors())
	algorithm.Misleading = s.sentences(linter.Misleading(checked))
	return nil
}

// sentences writes each warning after its file and line. A line gets the same warning only once.
func (s *script) sentences(warnings []lint.Warning) []string {
	var all []string
	for _, warning := range warnings {
		all = append(all, words.Visible(s.lineOf(warning.Pos).String()+": "+warning.Message))
	}
	return slices.Compact(all)
}
