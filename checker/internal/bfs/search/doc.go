// Package search explores configurations level by level, exactly.
//
// A configuration is packed into a record of a few words: see package packed. The
// frontier, which is the level to expand next, is a buffer of records in which one
// configuration may occur several times. The buffer is divided into partitions by the
// records' hash, so that all copies of a configuration are in the same partition.
//
// A worker takes one partition, which is small enough for its cache. It removes the
// copies with a hash set, and puts the successors of the remaining records into the
// buffer of the next level. The tables of the nodes are read-only meanwhile. A record
// that needs a new table entry or a wider field is postponed until all workers have
// paused. So the inner loop needs no lock and no shared counter.
//
// As long as the tables show that a configuration can be on only one level, each level
// is forgotten once it has been expanded. Otherwise the search keeps every level, in
// one set of visited configurations for each partition.
//
// The files, in an order to read them in:
//
//	search.go, summary.go      the loop over levels, and what it has found
//	level.go, plan.go          one level
//	expand.go                  the inner loop
//	inspect.go, judge.go       the rare records that need more: several moves, or a look at the properties
//	learn.go                   new table entries and wider fields
//	buffer.go, chunks.go       where the records of a level are kept
//	set.go, visited.go         removing copies within a level, and between levels
//	engine.go, workers.go      the goroutines, and what is kept from one search to the next
//	tuning.go, prefix.go       choices that affect only speed and memory
//	spill.go, checkpoint.go    records on disk, and resuming; reactions.go stores the tables
//	pace.go                    the estimate of the work done
package search
