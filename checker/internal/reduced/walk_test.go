package reduced

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/cocheck/cocheck/internal/testlength"
	"github.com/cocheck/cocheck/model"
)

// A localRun is where some steps of one node have led, with the supplies that they have left.
type localRun struct {
	state model.State
	sent  [3]int
	left  [4]supply
}

// after returns the runs that take one more step on a channel, whatever its supply.
func (r localRun) after(degree, port int) (runs []localRun) {
	for _, move := range model.MovesOf(r.state, degree, port) {
		next := localRun{move.Next, r.sent, r.left}
		for out, count := range move.Sent {
			next.sent[out] += count
		}
		if left := &next.left[port+1]; *left != 0 && *left != unlimited {
			*left--
		}
		runs = append(runs, next)
	}
	return runs
}

// forEachRun calls visit for each run of at most so many further steps within the supplies, with its channels.
func (r localRun) forEachRun(degree, steps int, ports []int, visit func(localRun, []int)) {
	visit(r, ports)
	for port := model.NoPort; port < degree && steps > 0; port++ {
		if r.left[port+1] == 0 {
			continue
		}
		for _, next := range r.after(degree, port) {
			next.forEachRun(degree, steps-1, append(ports, port), visit)
		}
	}
}

// leadsNaively reports whether a channel stays enabled on all short runs without it, and can go first on each.
func (r localRun) leadsNaively(degree, withheld, steps int) bool {
	r.left[withheld+1] = 0
	leads := true
	r.forEachRun(degree, steps, nil, func(end localRun, ports []int) {
		reordered := r.after(degree, withheld)
		for _, port := range ports {
			var longer []localRun
			for _, run := range reordered {
				longer = append(longer, run.after(degree, port)...)
			}
			reordered = longer
		}
		late := end.after(degree, withheld)
		isMissing := func(run localRun) bool { return !slices.Contains(reordered, run) }
		leads = leads && len(late) > 0 && !slices.ContainsFunc(late, isMissing)
	})
	return leads
}

// mostSentNaively returns the most that runs of some length send on each port.
func (r localRun) mostSentNaively(degree, steps int) (most [3]int) {
	level := map[localRun][3]int{r: {}}
	for range steps {
		next := map[localRun][3]int{}
		for from, sent := range level {
			from.forEachRun(degree, 1, nil, func(end localRun, _ []int) {
				key := localRun{state: end.state, left: end.left}
				best := next[key]
				for out := range most {
					best[out] = max(best[out], sent[out]+end.sent[out])
					most[out] = max(most[out], best[out])
				}
				next[key] = best
			})
		}
		level = next
	}
	return most
}

func newWalker(tuning *Tuning) *walker {
	return &walker{shared: &shared{
		tuning: tuning, tables: newTables(nil, rules{}), memo: newMemo(),
		isHalted: new(atomic.Bool), roomForTables: math.MaxInt64,
	}}
}

func TestWalksAgreeWithAllRunsOfOneNode(t *testing.T) {
	t.Parallel()
	const limit = 1 << 12
	met := map[string]int{}
	for seed := range uint64(testlength.Cases(600, 10_000)) {
		r := rand.New(rand.NewPCG(seed, 5))
		degree := 1 + r.IntN(3)
		start := localRun{state: tally{seed: seed * hashFactor, degree: degree}}
		for i := range degree + 1 {
			start.left[i] = pick(r, 0, 1, 1, 2, 2, 3, unlimited)
		}
		w := newWalker(&Tuning{PoolFrom: pick(r, 1, 9, 9)})
		q := question{from: w.tables.stateOf(identity{value: start.state, degree: int32(degree)})}
		ask := func(port int) *answer {
			q.port = port
			q.supplies = slices.Clone(start.left[:degree+1])
			if port >= model.NoPort {
				q.supplies[port+1] = 0
			}
			return w.ask(&q, limit)
		}
		requireBound(t, seed, ask(aboutSending).mostSent, start.mostSentNaively(degree, 12))
		isSettled := ask(aboutAllChannels).verdict == passed
		count(met, "settled", isSettled)
		for port := model.NoPort; port < degree; port++ {
			leads := ask(port).verdict == passed
			count(met, fmt.Sprint("leads ", leads), true)
			mustLead := leads || isSettled && start.left[port+1] > 0 && len(start.after(degree, port)) > 0
			if mustLead && !start.leadsNaively(degree, port, 4) {
				t.Fatalf("seed %d: port %d does not lead", seed, port)
			}
		}
	}
	requireKinds(t, met, "settled", "leads true", "leads false")
}

func TestAClosureBoundsWhatIsSent(t *testing.T) {
	t.Parallel()
	for seed := range uint64(testlength.Cases(60, 1000)) {
		start := localRun{state: tally{seed: seed * hashFactor, degree: 2}}
		start.left = [4]supply{unlimited, unlimited, unlimited}
		w := newWalker(&defaultTuning)
		first := w.tables.stateOf(identity{value: start.state, degree: 2})
		isSmall, err := w.tables.opensSmall(t.Context(), first, w.tuning)
		if err != nil {
			t.Fatal(err)
		}
		if isSmall {
			requireBound(t, seed, first.mostSent, start.mostSentNaively(2, 30))
		}
	}
}

func requireBound(t *testing.T, seed uint64, bound []supply, sent [3]int) {
	t.Helper()
	for port, most := range bound {
		if int(most) < sent[port] {
			t.Fatalf("seed %d: the bound is %v, but a run sends %v", seed, bound, sent)
		}
	}
}
