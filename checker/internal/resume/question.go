package resume

import (
	"fmt"
	"strings"

	"github.com/cocheck/cocheck/checker/internal/store"
	"github.com/cocheck/cocheck/internal/words"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// CheckQuestion describes the check of an instance. A store answers only the
// question that it was made for, so the keys and spellings here are part of its format.
func CheckQuestion(instance model.Instance) store.Question {
	question := store.Question{
		"command": "check",
		"ids":     words.Join(instance.IDs, ","),
		"inputs":  words.Join(instance.Inputs, ","),
		"graph":   words.Join(instance.Graph, ","),
	}
	if strings.Contains(instance.Flips, "1") {
		question["flips"] = instance.Flips
	}
	if instance.Isolated {
		question["graph"] = "one node"
	}
	if instance.Leader != nil {
		question["leader"] = fmt.Sprint(*instance.Leader)
	}
	describeGraph(question, instance.Ports, instance.Names)
	return question
}

// SweepQuestion describes a sweep, or one shard of it.
func SweepQuestion(scope results.Scope, shard *results.Shard) store.Question {
	question := store.Question{
		"command":    "sweep",
		"nodes":      fmt.Sprintf("%d-%d", scope.MinNodes, scope.MaxNodes),
		"ids":        fmt.Sprintf("%d-%d", scope.MinID, scope.MaxID),
		"duplicates": fmt.Sprint(scope.Duplicates),
		"symmetry":   fmt.Sprint(scope.Rotations),
		"assumption": fmt.Sprint(scope.Assumes),
		"inputs":     words.Join(scope.Inputs, ","),
		"graph":      words.Join(scope.Graph, ","),
	}
	describeGraph(question, scope.Ports, scope.Names)
	// A key is left out where it does not apply, as in the stores from before it existed.
	flags := map[string]bool{
		"every port numbering": scope.AllPorts,
		"symmetry of graphs":   scope.Automorphisms,
		"every leader":         scope.Leader,
		"no IDs":               scope.FixedIDs,
		"equivalent IDs":       scope.EquivalentIDs,
	}
	for key, applies := range flags {
		if applies {
			question[key] = "true"
		}
	}
	if len(scope.Cost) > 0 {
		question["cost"] = words.Join(scope.Cost, ",")
	}
	if scope.Graphs != "" {
		question["graphs"] = strings.TrimSpace(scope.Graphs + " " + scope.ListDigest)
	}
	if shard != nil {
		question["shard"] = fmt.Sprintf("%d/%d", shard.Index, shard.Count)
	}
	return question
}

// describeGraph includes the names because stored results show them.
func describeGraph(question store.Question, ports [][2]int, names []string) {
	if len(ports) > 0 {
		question["ports"] = words.Join(ports, ",")
	}
	if len(names) > 0 {
		question["node names"] = fmt.Sprintf("%q", names)
	}
}

// describe adds the algorithm and the properties to a question. It leaves out where a
// script lies, so that the script may be moved before a resume.
func describe(question store.Question, source model.Source, properties []model.Property) {
	question["algorithm"] = source.Name
	question["revision"] = source.Revision
	question["properties"] = strings.Join(namesOf(properties), ",")
	for i, file := range source.Files {
		digest := store.Digest([]byte(file.Text))
		if i == 0 {
			question["algorithm"] = "a script"
			question["script text"] = digest
		} else {
			question["loaded file "+file.Path] = digest
		}
	}
	for name, value := range source.Params {
		question["parameter "+name] = value
	}
}

func namesOf(properties []model.Property) []string {
	names := make([]string, len(properties))
	for i, property := range properties {
		names[i] = property.Name
	}
	return names
}
