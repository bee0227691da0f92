package explore

import (
	"bytes"
	"context"
	"slices"
	"sync"

	"github.com/cocheck/cocheck/cmd/cocheck/internal/lookahead"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// A Session is what the user is exploring and has played. All open pages show the same one.
type Session struct {
	launch Launch
	// verifier works out the verdicts, marker the marks, and watcher notices edits.
	verifier, marker, watcher worker

	// mutex guards all that follows.
	mutex    sync.Mutex
	subject  *subject
	verdicts *verdicts
	known    *outlooks
	// mistake is set while the script on disk does not load. The subject is then the last that did.
	mistake *mistake

	branches  branches
	execution *execution
	place     *place

	// version counts the changes, and changed is closed at each.
	version int
	changed chan struct{}
}

// A place is one point of an execution, with the steps that are possible there.
type place struct {
	// version is that of the session when the user came here.
	version int
	path    results.Schedule
	here    *mark
	offers  []offer
	// unlisted counts the possible steps beyond mostOffers.
	unlisted int
	// scene is the JSON from which the page draws it.
	scene []byte
}

func (p *place) time() int { return len(p.path.Steps) }

type offer struct {
	step model.Step
	mark *mark
}

const mostOffers = 500

// Open loads what a launch names and begins the work in the background, which goes on until [Session.Close].
func Open(launch Launch) (*Session, error) {
	s, err := open(launch)
	if err == nil && !slices.ContainsFunc(s.subject.files, isPipe) {
		s.watcher.restart(s.watch)
	}
	return s, err
}

func open(launch Launch) (*Session, error) {
	launch, first, err := launch.loadFirst()
	if err != nil {
		return nil, err
	}
	s := &Session{launch: launch, branches: newBranches(), changed: make(chan struct{})}
	if trace := launch.Trace; trace != nil {
		if other := trace.OtherTrace(); other != nil {
			s.branches.visit(branch{other.Schedule(), other.Property})
		}
		s.branches.visit(branch{trace.Schedule(), trace.Property})
	}
	s.mutex.Lock()
	err = s.adopt(first)
	s.mutex.Unlock()
	if err != nil {
		s.Close()
		return nil, err
	}
	return s, nil
}

// Warnings lists what is probably not meant in the present instance.
func (s *Session) Warnings() []string {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.subject.warnings
}

// Close ends the work in the background, and waits for that.
func (s *Session) Close() {
	s.watcher.stop()
	s.verifier.stop()
	s.marker.stop()
}

// announce wakes the pages that are waiting for a change.
func (s *Session) announce() {
	s.version++
	close(s.changed)
	s.changed = make(chan struct{})
}

// report applies what a search has found, unless the search has been cancelled since.
// Cancelling happens under the lock too, so a late finding cannot land on another subject.
func (s *Session) report(ctx context.Context, apply func()) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if ctx.Err() == nil {
		apply()
		s.announce()
	}
}

// adopt switches to another subject, of which nothing is known yet.
func (s *Session) adopt(next *subject) error {
	if s.subject != nil && next.Net.Size() != s.subject.Net.Size() {
		s.branches = newBranches()
	}
	found := &verdicts{}
	s.subject = next
	s.verdicts = found
	s.known = newOutlooks(next)
	s.mistake = nil
	if err := s.followBranch(); err != nil {
		return err
	}
	s.verifier.restart(func(ctx context.Context) { s.verify(ctx, next, found) })
	return nil
}

// followBranch updates the execution and the place after the subject or the current branch has changed.
func (s *Session) followBranch() error {
	followed, err := s.subject.follow(s.branches.all[s.branches.current])
	if err != nil {
		return err
	}
	s.execution = followed
	return s.arrive()
}

// arrive updates the place after the time has changed.
func (s *Session) arrive() error {
	whole := s.execution.schedule
	p := &place{version: s.version + 1, path: lookahead.Prefix(whole, min(s.branches.time, len(whole.Steps)))}
	at, err := s.subject.At(p.path)
	if err != nil {
		return err
	}
	if s.known.exceeds(s.subject.cacheMemory()) {
		s.known = newOutlooks(s.subject)
	}
	p.here = s.markOf(at)
	possible := at.Now.Steps()
	p.unlisted = max(len(possible)-mostOffers, 0)
	var described []results.Step
	for _, step := range possible[:len(possible)-p.unlisted] {
		next, err := s.subject.After(at, step)
		if err != nil {
			return err
		}
		p.offers = append(p.offers, offer{step, s.markOf(next)})
		described = append(described, describe(step, at, next))
	}
	var scene bytes.Buffer
	if err := results.WriteScene(&scene, s.execution.trace, p.time(), described); err != nil {
		return err
	}
	p.scene = scene.Bytes()
	s.place = p
	s.restartMarker()
	s.announce()
	return nil
}

// describe says what a step between two positions does.
func describe(step model.Step, before, after lookahead.Position) results.Step {
	node := after.Now.Nodes[step.Node]
	described := results.Step{
		Node:       step.Node,
		Port:       results.Port(step.Port),
		Choice:     step.Choice,
		Output:     node.Output,
		Terminated: node.Terminated,
		Failure:    node.Failure,
		Variables:  model.VariablesOf(node.State),
	}
	for port, total := range node.Sent {
		described.Sent = append(described.Sent, total-before.Now.Nodes[step.Node].Sent[port])
	}
	if node.Oriented {
		described.Clockwise = &node.Clockwise
	}
	return described
}
