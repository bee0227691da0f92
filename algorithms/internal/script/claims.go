package script

import (
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
	"golang.org/x/text/unicode/norm"

	"github.com/cocheck/cocheck/algorithms/internal/vm"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/model/text"
	"github.com/cocheck/cocheck/properties"
)

const chancePrefix = "chance"

// quantifiers has the prefixes of own properties and chances. Its values complete "f(net) is true …".
var quantifiers = map[string]string{
	"always":     "in every configuration",
	"finally":    "in every final configuration",
	"sometimes":  "in some configuration",
	"eventually": "at some point of every fair execution",
	"repeatedly": "again and again in every fair execution",
	"stably":     "from some point on in every fair execution",
	chancePrefix: "at the end",
}

// reservedPrefixes make any function a property. The other quantifiers may also
// begin the name of a subroutine, such as repeatedly_send(port, k).
var reservedPrefixes = []string{"always", "finally", "sometimes"}

// lemmaSets has the lemmas of each built-in that a script can be a variant of.
var lemmaSets = map[string]func() []model.Property{
	"stabilizing": properties.StabilizingLemmas, "terminating": properties.TerminatingLemmas,
	"orienting": properties.OrientingLemmas, "orienting-doubled": properties.OrientingDoubledLemmas,
}

func (s *script) readLemmas(algorithm *model.Algorithm) error {
	global, ok := s.main.Lookup("lemmas")
	if !ok {
		return nil
	}
	given, _ := starlark.AsString(global.Value)
	for name, lemmas := range lemmaSets {
		if text.SameName(name, given) {
			algorithm.Lemmas = lemmas()
			return nil
		}
	}
	return vm.Errorf(global.Pos, "lemmas is %s; name the built-in whose lemmas apply, in quotes: %s",
		vm.Brief(global.Value), listed(slices.Sorted(maps.Keys(lemmaSets))))
}

// claims returns all that the script is checked for.
func (s *script) claims(symmetry model.Symmetry) ([]model.Property, error) {
	defined, err := s.ownProperties(symmetry)
	if err != nil {
		return nil, err
	}
	bound, err := s.netFunction("pulses")
	if err != nil {
		return nil, err
	}
	if bound != nil {
		defined = append(defined, properties.PulseBound(bound.formula(), bound.bound()))
	}
	claims, err := s.namedClaims(defined)
	if err != nil {
		return nil, err
	}
	for _, property := range defined {
		if indexOf(claims, property.Name) >= 0 {
			return nil, vm.Errorf(s.definition(property.Name),
				"%s is already the name of a built-in claim; rename this property", property.Name)
		}
	}
	return append(slices.Concat(claims, defined), properties.NoError()), nil
}

func indexOf(list []model.Property, name string) int {
	return slices.IndexFunc(list, func(property model.Property) bool { return text.SameName(property.Name, name) })
}

// definition returns where an own property is first defined.
func (s *script) definition(name string) syntax.Position {
	for _, global := range s.main.Globals {
		if _, own := s.ownName(global); own == name {
			return global.Pos
		}
	}
	return s.beginning()
}

// namedClaims returns the built-in properties that the script lists in claims. It may also
// list those that it defines itself, which are checked whether it does or not.
func (s *script) namedClaims(defined []model.Property) ([]model.Property, error) {
	global, ok := s.main.Lookup("claims")
	if !ok {
		return []model.Property{
			properties.SingleLeader(), properties.NoDeliveryAfterTermination(),
			properties.Quiescence(), properties.Termination(),
		}, nil
	}
	items, err := itemsOf(global, `["quiescence", "termination"]`)
	if err != nil {
		return nil, err
	}
	var claims []model.Property
	known := properties.Standard()
	for _, item := range items {
		name, isString := starlark.AsString(item)
		name = norm.NFKC.String(name)
		switch i := indexOf(known, name); {
		case !isString:
			return nil, vm.Errorf(global.Pos,
				`the claim %s is not a name; write names in quotes, such as "quiescence"`, vm.Brief(item))
		case i < 0 && indexOf(defined, name) < 0:
			return nil, s.unknownClaim(global.Pos, name, known)
		case i >= 0 && known[i].Name != properties.NoErrorName && indexOf(claims, name) < 0:
			claims = append(claims, known[i])
		}
	}
	return claims, nil
}

func (s *script) unknownClaim(pos syntax.Position, name string, known []model.Property) error {
	pos = s.findString(pos, name)
	if text.SameName(name, properties.PulseBoundName) {
		return vm.Errorf(pos, "%s needs a bound; define pulses(net)", properties.PulseBoundName)
	}
	var names []string
	for _, property := range known {
		names = append(names, property.Name)
	}
	return vm.Errorf(pos, "unknown claim %q%s; the claims are %s", name, text.Suggest(name, names), listed(names))
}

// findString returns the first place at which a string literal is written, on the line of
// a position or a later one. If there is none, it returns that position.
func (s *script) findString(from syntax.Position, content string) syntax.Position {
	pos := from
	for i, line := range strings.Split(s.files[from.Filename()].Text, "\n")[from.Line-1:] {
		if before, _, found := strings.Cut(strings.ReplaceAll(line, "'", `"`), `"`+content+`"`); found {
			pos.Line = from.Line + int32(i)
			pos.Col = int32(utf8.RuneCountInString(before) + 1)
			break
		}
	}
	return pos
}

// ownName splits the name of a property or a chance. For any other global, both parts are "".
func (s *script) ownName(global vm.Global) (prefix, name string) {
	prefix, name, _ = strings.Cut(global.Name, "_")
	function, isFunction := global.Value.(*vm.Function)
	var own bool
	switch {
	case quantifiers[prefix] == "" || name == "" || global.Value == nil:
	case slices.Contains(reservedPrefixes, prefix):
		own = isFunction || !global.Used // Else it is a constant that happens to have such a name.
	case isFunction:
		own = s.couldBeProperty(function, global.Used)
	}
	if !own {
		return "", ""
	}
	return prefix, name
}

// couldBeProperty tells a property from a subroutine, for a function with a name such as repeatedly_send.
// Used says that the script mentions the function somewhere.
func (s *script) couldBeProperty(function *vm.Function, used bool) bool {
	reach := vm.ReachOf(function)
	params := function.Parameters()
	takesNet := len(params) > 0 && params[0].Name == "net"
	readsNet := slices.ContainsFunc(netFields, func(name string) bool { return reach.Attributes[name] })
	if used {
		takesOne := len(params) == 1 || len(params) > 1 && params[1].Optional
		return takesOne && (takesNet || readsNet) && !vm.ReachOf(s.node).Includes(function)
	}
	return takesNet || readsNet || !callsPrimitive(reach) && len(params) <= 1
}

func callsPrimitive(reach *vm.Reach) bool {
	for name := range primitives {
		if reach.Builtins[name] {
			return true
		}
	}
	return false
}

// ownProperties joins always_X, finally_X and the like into the property X.
func (s *script) ownProperties(symmetry model.Symmetry) ([]model.Property, error) {
	var own []model.Property
	for _, global := range s.main.Globals {
		prefix, name := s.ownName(global)
		if prefix == "" || prefix == chancePrefix {
			continue
		}
		function, err := s.netFunction(global.Name)
		if err != nil {
			return nil, err
		}
		i := slices.IndexFunc(own, func(property model.Property) bool { return property.Name == name })
		if i < 0 {
			i = len(own)
			own = append(own, model.Property{Name: name, Symmetry: symmetry, ReadsStatusOnly: true})
		}
		function.addTo(&own[i], prefix)
	}
	return own, nil
}

func (s *script) chances(symmetry model.Symmetry) ([]model.Chance, error) {
	var chances []model.Chance
	for _, global := range s.main.Globals {
		if prefix, name := s.ownName(global); prefix == chancePrefix {
			function, err := s.netFunction(global.Name)
			if err != nil {
				return nil, err
			}
			chances = append(chances, function.chance(name, symmetry))
		}
	}
	return chances, nil
}
