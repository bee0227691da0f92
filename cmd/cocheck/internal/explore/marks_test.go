package explore

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cocheck/cocheck/internal/testlength"
	"github.com/cocheck/cocheck/model"
)

// settled waits until the searches for the present place have ended.
func settled(s *Session) state {
	for {
		s.mutex.Lock()
		changed := s.changed
		s.mutex.Unlock()
		now := s.stateFor(0)
		searching := slices.ContainsFunc(now.Offers, func(o offerState) bool { return o.Mark.Kind == "searching" })
		searchingTurn := now.Violation != nil && now.Violation.Turn == "searching"
		if now.Verdicts.Done && !searching && now.Here.Kind != "searching" && !searchingTurn {
			return now
		}
		<-changed
	}
}

func mustAct(t *testing.T, s *Session, a action) {
	t.Helper()
	if err := s.act(a); err != nil {
		t.Fatalf("%+v: %v", a, err)
	}
}

// randomAction returns one that must be possible in a state.
func randomAction(r *rand.Rand, now state) action {
	possible := []action{
		{Do: "undo"}, {Do: "seek", Time: r.IntN(now.Time + 2)}, {Do: "branch", Branch: r.IntN(len(now.Branches))},
	}
	for _, o := range now.Offers {
		possible = append(possible, action{Do: "take", Step: &o.Step})
		if o.Mark.Kind == "reachable" && !o.Mark.Pair && r.IntN(2) == 0 {
			possible = append(possible, action{Do: "violate", Step: &o.Step})
		}
	}
	if v := now.Violation; v != nil && v.Turn == "known" && v.Avoidable >= 0 {
		possible = append(possible, action{Do: "escape"}, action{Do: "seek", Time: v.Avoidable})
	}
	return possible[r.IntN(len(possible))]
}

// The user's moves, the cache, its resets, the inference from safe positions and the
// cancelled searches all come together here.
func TestMarksAndTurnsAgreeWithTheNaiveTwin(t *testing.T) {
	seen := map[string]int{}
	var seeds []uint64
	for seed := range uint64(testlength.Cases(150, 500)) {
		seeds = append(seeds, seed)
	}
	if !testlength.Full() {
		// These are the first seeds with a lasso against stably, and with one against repeatedly.
		seeds = append(seeds, 207, 279)
	}
	for _, seed := range seeds {
		r := rand.New(rand.NewPCG(seed, 19))
		launch := randomLaunch(r)
		subject, err := launch.load(launch.firstSettings())
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		twin := exploreNaively(subject, 250)
		if twin == nil {
			continue
		}
		s, err := open(launch)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		for range 10 {
			now := settled(s)
			compareMarks(t, s, twin, now, seen)
			if t.Failed() {
				t.Fatalf("seed %d, after %v", seed, s.place.path.Steps)
			}
			if r.IntN(5) == 0 {
				s.mutex.Lock()
				s.known.bytes = s.subject.Options.Memory
				s.mutex.Unlock()
			}
			a := randomAction(r, now)
			mustAct(t, s, a)
			violates := s.stateFor(0).Violation != nil
			if a.Do == "violate" && !violates || a.Do == "escape" && violates && s.execution.schedule.Loop == nil {
				t.Fatalf("seed %d: %s leads to %v", seed, a.Do, s.execution.schedule)
			}
			if r.IntN(4) == 0 { // This leaves a place before its searches have ended.
				mustAct(t, s, action{Do: "seek", Time: r.IntN(4)})
			}
		}
		s.Close()
	}
	kinds := []string{"safe", "reachable", "lasso", "violated", "mixed", "avoidable", "unavoidable", "two outcomes"}
	for _, kind := range kinds {
		if seen[kind] < 10 {
			t.Errorf("only %d cases were %s", seen[kind], kind)
		}
	}
	for _, tense := range []string{"eventually", "repeatedly", "stably"} {
		if seen["lasso against "+tense] == 0 {
			t.Errorf("no lasso violated %s", tense)
		}
	}
	if undecided := seen["undecided"]; undecided*20 > seen["avoidable"]+seen["unavoidable"] {
		t.Errorf("%d turns were not found", undecided)
	}
	t.Log(seen)
}

func compareMarks(t *testing.T, s *Session, twin *naive, now state, seen map[string]int) {
	t.Helper()
	whole := twin.follow(s.execution.schedule.Steps)
	firstBad := slices.IndexFunc(whole, func(v int) bool { return twin.vertices[v].bad })
	here := twin.vertices[whole[now.Time]]
	// A final configuration may have steps that lead back to it. It is judged where the execution stops.
	if firstBad >= 0 {
		bad := twin.vertices[whole[firstBad]]
		if len(bad.steps) > 0 && bad.config.Final() {
			return
		}
	}
	kinds := map[string]bool{}
	compare := func(got markState, vertex int) {
		nearest, reachable := twin.outlook(vertex)
		want := "safe"
		if reachable {
			want = "reachable"
		}
		if firstBad >= 0 && firstBad <= now.Time {
			want = "violated"
		}
		// A search may meet a lasso, a second outcome or a longer way to too many pulses before the nearest
		// bad configuration. An ending that owes an Eventually is looked for only after all others.
		mayBeLonger := func(p model.Property) bool {
			return p.Bound != nil || p.Eventually != nil && p.Name != got.Property
		}
		exact := want == "reachable" && !got.Lasso && !got.Pair && !twin.claims(mayBeLonger)
		if got.Kind != want || exact && got.Steps != nearest {
			t.Errorf("the mark is %+v, and the twin has %s at distance %d", got, want, nearest)
		}
		seen[want]++
		kinds[want] = true
		if got.Lasso {
			seen["lasso"]++
			seen["lasso against "+got.Property]++
		} else if got.Pair {
			seen["two outcomes"]++
		}
	}
	compare(now.Here, whole[now.Time])
	if len(now.Offers) != len(here.steps) {
		t.Fatalf("there are %d offers for %d steps", len(now.Offers), len(here.steps))
	}
	for i, o := range now.Offers {
		compare(o.Mark, here.next[i])
	}
	if len(kinds) > 1 {
		seen["mixed"]++
	}
	compareTurn(t, twin, whole, now.Violation, seen)
}

// compareTurn is given the vertices of the whole execution, and its violation if it has one.
func compareTurn(t *testing.T, twin *naive, whole []int, v *violationState, seen map[string]int) {
	t.Helper()
	if v == nil {
		return
	}
	if v.Turn != "known" {
		seen["undecided"]++
		return
	}
	want := v.Time
	for want >= 0 && !twin.avoidable(whole[want]) {
		want--
	}
	if v.Avoidable != want {
		t.Errorf("the violation is %+v, and the twin can last avoid it at time %d", *v, want)
	}
	if want >= 0 {
		seen["avoidable"]++
	} else {
		seen["unavoidable"]++
	}
}
