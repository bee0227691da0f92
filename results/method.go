package results

import "slices"

// A Method is a way to explore. No verdict depends on it.
type Method string

// The methods.
const (
	// MethodAuto lets the others compete, and takes the one that needs the least work.
	MethodAuto Method = "auto"
	// MethodBFS lists the configurations level by level.
	MethodBFS Method = "bfs"
	// MethodSymbolic holds them in a decision diagram.
	MethodSymbolic Method = "symbolic"
	// MethodReduced lists only some of them, and leaves out orders of steps that cannot matter.
	MethodReduced Method = "reduced"
	// MethodRandom makes random runs. It can only find violations, and so cannot be asked for by name.
	MethodRandom Method = "random"
)

// Methods lists the methods that can be asked for in place of [MethodAuto].
func Methods() []Method { return []Method{MethodBFS, MethodSymbolic, MethodReduced} }

// canResume reports whether a search by the method can be kept in a store. Results of the first release name no method.
func (m Method) canResume() bool { return m == "" || m == MethodBFS }

// laterMethod returns the one of two methods by which a sweep that used both is named. A method that is not in the
// list, such as one of a later release, comes after all that are.
func laterMethod(a, b Method) Method {
	place := func(method Method) int {
		known := append([]Method{""}, Methods()...)
		if !slices.Contains(known, method) {
			return len(known)
		}
		return slices.Index(known, method)
	}
	if place(b) > place(a) {
		return b
	}
	return a
}
