package explore

import (
	"cmp"
	"context"
	"errors"
	"time"

	"github.com/cocheck/cocheck/cmd/cocheck/internal/lookahead"
)

// A mark is what is known of the future of one position.
type mark struct {
	at lookahead.Position
	// Once the mark is settled, it is remembered in known under key. The session may have
	// started a new cache by then, whose keys are not comparable with this one.
	key   lookahead.Key
	known *outlooks
	lookahead.Outlook
	// settled says that no further search is to come.
	settled bool
}

// outlooks remembers the settled marks of one subject. It starts afresh when it is full.
type outlooks struct {
	keys  *lookahead.Keys
	byKey map[lookahead.Key]lookahead.Outlook
	bytes int64
}

func newOutlooks(s *subject) *outlooks {
	return &outlooks{keys: s.NewKeys(), byKey: map[lookahead.Key]lookahead.Outlook{}}
}

func (o *outlooks) add(key lookahead.Key, outlook lookahead.Outlook) {
	const perEntry, perStep = 160, 24
	o.byKey[key] = outlook
	o.bytes += int64(perEntry + len(key) + perStep*len(outlook.Way.Steps))
	if outlook.OtherWay != nil {
		o.bytes += int64(perStep * len(outlook.OtherWay.Steps))
	}
}

func (o *outlooks) exceeds(limit int64) bool { return o.bytes+o.keys.Bytes() > limit }

func (s *Session) markOf(at lookahead.Position) *mark {
	m := &mark{at: at, key: s.known.keys.Of(at), known: s.known}
	m.Outlook, m.settled = s.known.byKey[m.key]
	return m
}

func (p *place) marks() []*mark {
	marks := []*mark{p.here}
	for _, offer := range p.offers {
		marks = append(marks, offer.mark)
	}
	return marks
}

// settle gives a mark its final outlook, and remembers that.
func (m *mark) settle(outlook lookahead.Outlook) {
	m.Outlook = outlook
	m.settled = true
	m.known.add(m.key, outlook)
}

// inferMarks settles the marks that need no search: all that follows a safe position is safe.
func (s *Session) inferMarks() {
	if s.place.here.Answer != lookahead.Safe && !s.verdicts.allHold() {
		return
	}
	for _, m := range s.place.marks() {
		if m.Answer == lookahead.Unknown {
			m.settle(lookahead.Outlook{Answer: lookahead.Safe})
		}
	}
}

// Unless --timeout says otherwise, a search that the verdict does not depend on is given up after this long.
const defaultPatience = 30 * time.Second

// restartMarker drops the searches for the place that the user has left, and begins those for this one.
func (s *Session) restartMarker() {
	s.inferMarks()
	problem := s.subject.Problem
	execution := s.execution
	marks := s.place.marks()
	problem.Options.Memory = s.subject.searchMemory()
	if execution.violatedBy(s.place.time()) {
		marks = nil
	}
	longest := cmp.Or(s.subject.timeout, defaultPatience)
	s.marker.restart(func(ctx context.Context) {
		// Each search gets a little time first, so that a hard one does not hold up the easy ones.
		for patience := 250 * time.Millisecond; ctx.Err() == nil; patience *= 5 {
			round := searchRound{patience: min(patience, longest), last: patience >= longest}
			for _, m := range marks {
				s.searchMark(ctx, &problem, m, round)
			}
			s.searchTurn(ctx, &problem, execution, round)
			if round.last {
				return
			}
		}
	})
}

// A searchRound is one try at all that is still unsettled.
type searchRound struct {
	// patience is how long each search may take.
	patience time.Duration
	// last says that a search which runs out of time will not be tried again.
	last bool
}

func (s *Session) searchMark(ctx context.Context, problem *lookahead.Problem, m *mark, round searchRound) {
	s.mutex.Lock()
	settled := m.settled
	s.mutex.Unlock()
	if settled || ctx.Err() != nil {
		return
	}
	attempt, cancel := context.WithTimeout(ctx, round.patience)
	defer cancel()
	outlook := problem.Outlook(attempt, m.at)
	timedOut := outlook.Answer == lookahead.Unknown && errors.Is(attempt.Err(), context.DeadlineExceeded)
	if !timedOut || round.last {
		s.report(ctx, func() {
			if !m.settled {
				m.settle(outlook)
				s.inferMarks()
			}
		})
	}
}

func (s *Session) searchTurn(ctx context.Context, problem *lookahead.Problem, e *execution, round searchRound) {
	s.mutex.Lock()
	settled := e.violation == nil || e.turn != nil
	s.mutex.Unlock()
	if settled {
		return
	}
	began := time.Now()
	turn := problem.LastTurn(ctx, e.violation, round.patience)
	timedOut := !turn.Known && time.Since(began) >= round.patience
	if !timedOut || round.last {
		s.report(ctx, func() { e.turn = &turn })
	}
}
