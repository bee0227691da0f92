package sweep

import (
	"context"
	"iter"
	"math/big"

	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// A Family is the instances of a sweep, grouped into classes that have the same verdict.
type Family interface {
	// Scope describes the family in results. Its Compare method is the order of the instances.
	Scope() results.Scope
	// Count returns the number of instances with n nodes. It may be an estimate.
	Count(n int) float64
	// Classes yields the classes with n nodes in order, the same ones in every call
	// unless the context has ended.
	Classes(ctx context.Context, n int) iter.Seq[Class]
	// suitsSets reports whether some block with n nodes is to be divided into parts.
	suitsSets(n int, allInParts bool) bool
}

// A Class is its smallest instance and the number of instances in it.
type Class struct {
	Instance model.Instance
	// Size may be shared between classes, and must not be changed.
	Size *big.Int
	// Graph is the place of the instance's graph among the family's graphs of that size.
	Graph int
	// network, if set, says that this is no class but all instances on the network of Instance.
	network *network
	// joined, if set, says that the numbering of Instance stands for all numberings of its graph.
	joined *joinedGraph
}
