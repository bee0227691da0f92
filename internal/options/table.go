package options

import "slices"

// table has one row for each option, in the order of the help. The rows are in the files table_*.go, by subject.
// A new option needs only its row and the field that the row sets.
var table = slices.Concat(
	instanceOptions,
	boundsOptions,
	samplingOptions,
	randomRunOptions,
	claimOptions,
	resourceOptions,
	outputOptions,
	explorerOptions,
	clusterOptions,
)

// Groups of commands. Each ends in a space, so that they can be added up.
const (
	searches   = "check sweep anonymous "
	executions = "replay simulate "
	verdicts   = searches + "hunt test merge solitude "
)
