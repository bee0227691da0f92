package stepwise

import "github.com/cocheck/cocheck/model"

// Persistence says whether a predicate that rejects a configuration also rejects those that follow.
type Persistence int

const (
	// MayPass promises nothing.
	MayPass Persistence = iota
	// Lasts promises that the predicate never fails, and that no step ends a violation.
	Lasts
	// LastsUntilAllTerminate is like Lasts, except for the step in which the last running node terminates. It also
	// promises that the predicate reads only which nodes have terminated, and the statuses of those.
	LastsUntilAllTerminate
)

// Persisting takes a function from [Predicate], and returns it with what [PersistenceOf] needs.
func Persisting(persistence Persistence, predicate model.Predicate) model.Predicate {
	attachmentOf(predicate).persistence = persistence
	return predicate
}

// PersistenceOf returns what is known of a predicate's violations.
func PersistenceOf(predicate model.Predicate) Persistence { return attachmentOf(predicate).persistence }
