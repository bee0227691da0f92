package main

import "github.com/cocheck/cocheck/results"

// A claim is checked by its command followed by the small or the large bounds.
// One without a command is not finitely checkable, for the reason in why.
type claim struct {
	source, says          string
	command, small, large string
	want                  results.Verdict
	why                   string
}

func holds(source, says, command, small, large string) claim {
	return claim{source: source, says: says, command: command, small: small, large: large, want: results.Holds}
}

func breaks(source, says, command string) claim {
	return claim{source: source, says: says, command: command, want: results.Violated}
}

const (
	few         = "--nodes 1-3 --max-id 4"
	oneWay      = "--nodes 1-11 --max-id 11"
	oneWayTwice = "--duplicates --nodes 1-11 --max-id 11"
	lagging     = "--nodes 1-10 --max-id 10"
)

var paper = []claim{
	holds("Theorem 1",
		"Algorithm 2 elects the largest ID and terminates quiescently, the leader last, with n·(2·IDmax+1) pulses",
		"sweep terminating", few, "--nodes 1-13 --max-id 13"),
	holds("Theorem 2",
		"Algorithm 3 with virtual IDs ID and ID+1 elects and orients on any ring with n·(2·IDmax+1) pulses",
		"sweep orienting", few, "--nodes 1-8 --max-id 8"),
	holds("Theorems 3 and 17; Lemmas 19 and 20; Corollary 21",
		"solitude patterns differ, n of them share a long prefix, and a schedule forces n·⌊log₂(k/n)⌋ pulses "+
			"(for one algorithm at a time)",
		"solitude terminating", "--nodes 2 --max-id 16", "--nodes 8 --max-id 1024"),
	holds("Section 1.1; Corollary 4",
		"an algorithm that the leader starts after Algorithm 2 runs undisturbed (here, the OR of the inputs)",
		"sweep examples/compose.star", few, "--nodes 1-10 --max-id 10"),
	holds("Section 3.1", "Algorithm 1 stabilizes with the largest ID as leader",
		"sweep stabilizing", few, "--nodes 1-13 --max-id 13"),
	holds("Lemma 5", "pulses sent against pulses received",
		"sweep stabilizing --property sent-vs-received", few, oneWay),
	holds("Lemma 6", "the largest ID is reached last",
		"sweep stabilizing --property max-id-last", few, oneWay),
	holds("Lemmas 7, 8 and 10; Corollary 9", "three equivalent forms of quiescence",
		"sweep stabilizing --property quiescence-forms", few, oneWay),
	holds("Lemma 11; Corollary 12", "every count reaches its ID, and all end at IDmax",
		"sweep stabilizing --property final-counts", few, oneWay),
	holds("Corollary 13", "no node receives more than IDmax pulses",
		"sweep stabilizing --property received-bound", few, oneWay),
	holds("Proposition 14", "Algorithm 3 as printed elects and orients with n·(4·IDmax−1) pulses",
		"sweep orienting-doubled", few, "--nodes 1-7 --max-id 7"),
	holds("Proof of Proposition 14", "the final counts in each direction are 2·IDmax and 2·IDmax−1",
		"sweep orienting-doubled --property final-counts", few, "--nodes 1-6 --max-id 6"),
	holds("Proof of Theorem 2",
		"they are IDmax+1 and IDmax with the smaller virtual IDs, and Algorithm 1's invariants hold both ways",
		"sweep orienting --lemmas", few, "--nodes 1-6 --max-id 6"),
	holds("Lemma 15", "with repeated IDs, all counts still end at IDmax",
		"sweep stabilizing --property final-counts", "--duplicates "+few, oneWayTwice),
	holds("Lemma 16", "with repeated IDs, one of the largest is reached last",
		"sweep stabilizing --property max-id-last", "--duplicates "+few, oneWayTwice),
	holds("Lemma 22", "the counterclockwise run lags",
		"sweep terminating --property ccw-lags", few, lagging),
	holds("Corollary 23", "no node terminates before the clockwise run is quiet",
		"sweep terminating --property no-early-termination", few, lagging),
	holds("Lemma 24", "the five conditions at the termination trigger",
		"sweep terminating --property termination-trigger", few, lagging),
	holds("Lemma 25", "the trigger occurs, which the one extra counterclockwise pulse shows",
		"sweep terminating --property final-counts", few, lagging),
	holds("Theorem 27; Lemma 28",
		"on an anonymous ring, a unique largest ID gives a correct election, with 1 added to each sampled ID",
		"anonymous --c 1 --sampling shifted", "--nodes 3 --max-id 3", "--nodes 6 --max-id 6"),
	holds("Proposition 29", "renaming leaves the election correct",
		"sweep renaming", few, "--nodes 1-7 --max-id 7"),
	holds("Proposition 29", "the final IDs are likely to be distinct when IDmax is large",
		"check renaming", "--ids 1,2,6", "--ids 1,2,20 --flips 010"),
	holds("Section 6", "against the closing conjecture, a later algorithm does terminate on non-oriented rings",
		"sweep examples/unoriented.star", few, "--nodes 1-8 --max-id 8"),
	{
		source: "Theorems 3 and 17; Corollary 4; the remark on r+1 copies in Section 1.1",
		says:   "the same for every algorithm",
		why:    "they range over all algorithms",
	},
	{
		source: "Corollary 26",
		says:   "no terminating algorithm elects a leader on anonymous rings",
		why:    "it ranges over all algorithms",
	},
	{
		source: "Theorem 27; Lemma 28; Proposition 29",
		says:   "the orders of growth in n",
		why:    "they are asymptotic",
	},
}

var outside = []claim{
	breaks("Algorithm 1", "IDs repeat", "sweep stabilizing --duplicates --nodes 1-4 --max-id 4"),
	breaks("Algorithm 1", "an ID is 0", "check stabilizing --ids 0"),
	breaks("Algorithm 2", "IDs repeat", "sweep terminating --duplicates --nodes 1-4 --max-id 4"),
	breaks("Algorithm 2", "IDs repeat, though the largest is unique",
		"sweep bench/claims/unique_largest.star --duplicates --nodes 1-4 --max-id 4"),
	breaks("Algorithm 2", "the ring is not oriented", "sweep bench/claims/not_oriented.star --nodes 1-4 --max-id 4"),
	breaks("Algorithm 3", "the largest ID repeats", "sweep orienting --duplicates --nodes 1-4 --max-id 4"),
	breaks("Algorithm 4", "the sampling is as printed, and gives ID 0",
		"anonymous --nodes 3 --c 1 --max-id 3 --sampling printed"),
	breaks("Composition", "the election leaves a pulse behind",
		"sweep examples/broken/compose_leftover.star --nodes 1-4 --max-id 4"),
	breaks("Composition", "the leader is not last", "sweep examples/broken/compose_early.star --nodes 1-4 --max-id 4"),
}
