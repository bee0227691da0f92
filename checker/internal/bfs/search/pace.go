package search

import "github.com/cocheck/cocheck/checker/internal/method"

// A pacer announces what each level will cost, so that another method can be given as much work.
type pacer struct {
	pace func(method.Effort) error
	// work is the cost of the levels so far.
	work int64
	// previousSize is the number of records that the last level had.
	previousSize int64
}

// These costs are rough measurements, in the units of [method.Effort].
const (
	workPerLevel = 32
	// A search that keeps every level pays this for each record, on top of expanding it.
	workPerKeptRecord = 5
	// This is the cost of running the algorithm for one entry of a table.
	workPerMove = 32
	// A predicate that sees every configuration costs so much for each node.
	workPerNodeJudged = 4

	// The explicit graph has a vertex for each state and an edge for each transition.
	workPerVertex, workPerEdge   = 8, 3
	bytesPerVertex, bytesPerEdge = 100, 8
)

// paceLevel announces the expansion of the frontier.
func (s *Search) paceLevel() error {
	if s.pacer.pace == nil {
		return nil
	}
	width, records := int64(s.Machine.Width), s.frontierSize
	work := workPerLevel + records*(width+2)/6
	// The next level is held while this one is expanded. It is assumed to grow by the same factor as this one did.
	nextRecords := records * records / max(s.pacer.previousSize, 1)
	bytes := 8 * width * (records + nextRecords)
	if s.Summary.KeepsAll {
		work += workPerKeptRecord * records
		bytes += (8*width + 16) * s.Summary.States
	}
	if s.plan.judgeAll && !s.plan.statusOnly {
		work += workPerNodeJudged * int64(len(s.Machine.Nodes)*len(s.plan.seeAll)) * records
	}
	s.pacer.work += work
	s.pacer.previousSize = records
	return s.announce(bytes)
}

// PaceGraph announces the analysis of the complete graph.
func (s *Search) PaceGraph() error {
	if s.pacer.pace == nil {
		return nil
	}
	s.pacer.work += workPerVertex*s.Summary.States + workPerEdge*s.Summary.Transitions
	return s.announce(bytesPerVertex*s.Summary.States + bytesPerEdge*s.Summary.Transitions)
}

func (s *Search) announce(bytes int64) error {
	// The costs above hold for records of a few words. On 1,000 nodes everything took about 16 times as long.
	const nodesPerSlowdown = 64
	slowdown := int64(1 + len(s.Machine.Nodes)/nodesPerSlowdown)
	onTables := workPerMove * int64(len(s.Machine.Moves))
	return s.pacer.pace(method.Effort{
		Work:     slowdown * (s.pacer.work + onTables),
		OnTables: slowdown * onTables,
		Bytes:    bytes,
		States:   float64(s.Summary.States),
		Infinite: s.Summary.Infinite,
	})
}
