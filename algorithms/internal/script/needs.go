package script

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/cocheck/cocheck/algorithms/internal/vm"
	"github.com/cocheck/cocheck/internal/words"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/properties"
)

// This file works out from a script's text what its functions can read. The checker saves work
// on whatever is not read: for example, it lets one assignment of IDs stand for all. Each
// answer must therefore err toward "it is read". In case one does not, [fieldSet.check]
// turns an unforeseen read into a run-time error, so that it cannot lead to a pass.

// A fieldSet says which of the fields that matter to the checker a function of net can read.
type fieldSet struct {
	// ids stands for v.id, net.min_id and net.max_id.
	ids bool
	// totals stands for v.sent and v.received.
	totals bool
	inbox  bool
	locals bool
	// neighbours does not count getattr, or each script that uses that would lose its symmetry.
	neighbours bool
}

// reachOf returns all that some functions of net can call. Through v.local they can get
// hold of a function of the node's, as in v.local.f(v), and then the node's code counts too.
func (s *script) reachOf(functions ...*vm.Function) *vm.Reach {
	reach := vm.ReachOf(functions...)
	if !mayRead(reach, "local") {
		return reach
	}
	return vm.ReachOf(append(slices.Clip(functions), s.node)...)
}

// reachOfNetFunctions returns all that any function of net can call.
func (s *script) reachOfNetFunctions() *vm.Reach {
	return s.reachOf(slices.Collect(maps.Values(s.netFunctions))...)
}

func (s *script) fieldsReadBy(function *vm.Function) fieldSet {
	reach := s.reachOf(function)
	return fieldSet{
		ids:    reach.Builtins["getattr"] || readsField(reach, "id", "min_id", "max_id"),
		totals: mayRead(reach, "sent") || mayRead(reach, "received"),
		inbox:  mayRead(reach, "inbox"),
		locals: mayRead(reach, "local"),

		neighbours: readsField(reach, "neighbours"),
	}
}

// mayRead reports whether a name follows any dot, or getattr could compute it.
func mayRead(reach *vm.Reach, name string) bool {
	return reach.Attributes[name] || reach.Builtins["getattr"]
}

// readsField reports whether one of the names follows a dot. It passes over
// v.local.NAME, which is a variable of the node's code and no field of the node.
func readsField(reach *vm.Reach, names ...string) bool {
	return len(fieldReads(reach, names...)) > 0
}

func fieldReads(reach *vm.Reach, names ...string) []vm.Access {
	return slices.DeleteFunc(reach.Accesses(), func(access vm.Access) bool {
		return access.After == "local" || !slices.Contains(names, access.Name)
	})
}

// statusOnly reports whether the function sees nothing of a configuration but each [model.Status].
func (f fieldSet) statusOnly() bool { return !f.totals && !f.inbox && !f.locals }

// check refuses a field that the checker was told would not be read.
func (f fieldSet) check(field string) error {
	foreseen := true
	switch field {
	case "id", "min_id", "max_id":
		foreseen = f.ids
	case "sent", "received":
		foreseen = f.totals
	case "inbox":
		foreseen = f.inbox
	case "local":
		foreseen = f.locals
	}
	if foreseen {
		return nil
	}
	return fmt.Errorf("the loader did not see that this function reads .%s: this is a bug in cocheck", field)
}

// inferReads tells the checker whether the script needs a leader and IDs, and what else its properties read.
func (s *script) inferReads(algorithm *model.Algorithm) error {
	readers := s.reachOfNetFunctions()
	if err := s.watchLocals(readers); err != nil {
		return err
	}
	algorithm.NeedsLeader = algorithm.NeedsLeader || readsField(readers, "leader")

	// This must follow watchLocals, since a watched parameter counts as read.
	algorithm.IgnoresIDs = !s.node.Reads("id")
	claimReadsIDs := map[string]bool{}
	for name, function := range s.netFunctions {
		reads := s.fieldsReadBy(function)
		algorithm.ReadsNeighbours = algorithm.ReadsNeighbours || reads.neighbours
		readsIDs := reads.ids
		if claim := claimOf(name); claim != "" {
			claimReadsIDs[claim] = claimReadsIDs[claim] || readsIDs
		} else if readsIDs {
			algorithm.IgnoresIDs = false
		}
	}
	for i, claim := range algorithm.Claims {
		if readsIDs, isOwn := claimReadsIDs[claim.Name]; isOwn {
			algorithm.Claims[i].IgnoresIDs = !readsIDs
		}
	}
	return nil
}

// claimOf returns the claim that a function of net belongs to, such as "safe"
// for always_safe. It returns "" for one that is no claim, such as assume or a chance.
func claimOf(function string) string {
	if function == "pulses" {
		return properties.PulseBoundName
	}
	prefix, claim, _ := strings.Cut(function, "_")
	if prefix == chancePrefix {
		return ""
	}
	return claim
}

// effectsOfDefaults says what is lost if a parameter of node has a default.
var effectsOfDefaults = map[string]string{
	"leader":   "a sweep places no leader",
	"diameter": "the node is not told the diameter",
	"edges":    "the node is not told the edges",
}

// defaultedKnowledge warns of a parameter such as diameter = 1, which looks as if the node were told
// something but only ever has its default. Scripts for release 1.0 could use these names for their own values.
func (s *script) defaultedKnowledge(algorithm *model.Algorithm) (warnings []string) {
	for _, param := range s.node.Parameters() {
		effect := effectsOfDefaults[param.Name]
		if param.Name == adviceName && s.seemsToGiveAdvice() {
			effect = "the node is not given the advice"
		}
		placedAnyway := param.Name == "leader" && algorithm.NeedsLeader
		if effect == "" || !param.Optional || placedAnyway {
			continue
		}
		warning := fmt.Sprintf("%s: %s has a default, so %s; remove the default, or rename the parameter",
			s.lineOf(param.Pos), param.Name, effect)
		warnings = append(warnings, words.Visible(warning))
	}
	return warnings
}

// untoldLeader warns of a v.leader that was probably meant as the outcome of an election.
// It is true at exactly one node whatever the nodes do, so "there is one leader" would always pass.
func (s *script) untoldLeader(algorithm *model.Algorithm) []string {
	isLeader := func(param vm.Parameter) bool { return param.Name == "leader" }
	isTold := slices.ContainsFunc(s.node.Parameters(), isLeader) || s.adviceReads("leader")
	if !algorithm.NeedsLeader || isTold {
		return nil
	}
	first := fieldReads(s.reachOfNetFunctions(), "leader")[0]
	warning := fmt.Sprintf("%s: v.leader marks a leader that is given from the start, "+
		"but node has no parameter leader; for an elected one, write v.output == LEADER", s.lineOf(first.Pos))
	return []string{words.Visible(warning)}
}
