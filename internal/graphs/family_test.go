package graphs

import (
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/cocheck/cocheck/model"
)

func permutations(n int) []Permutation {
	all := []Permutation{{}}
	for node := range n {
		var longer []Permutation
		for _, p := range all {
			for i := range node + 1 {
				longer = append(longer, slices.Insert(slices.Clone(p), i, node))
			}
		}
		all = longer
	}
	return all
}

func renumbered(g Graph, p Permutation) Graph {
	image := Graph{Nodes: g.Nodes}
	for _, edge := range g.Edges {
		image.Edges = append(image.Edges, model.Edge{min(p[edge[0]], p[edge[1]]), max(p[edge[0]], p[edge[1]])})
	}
	slices.SortFunc(image.Edges, compareEdges)
	return image
}

func countBridges(g Graph) (bridges int) {
	for i := range g.Edges {
		if !(Graph{g.Nodes, slices.Delete(slices.Clone(g.Edges), i, i+1)}).IsConnected() {
			bridges++
		}
	}
	return bridges
}

func TestFamiliesHaveTheCountsOfTheOEIS(t *testing.T) {
	for name, largest := range map[string]int{"trees": 15, "bridgeless": 8, "connected": 8} {
		family, _ := FamilyNamed(name)
		for i, want := range family.Counts[:largest] {
			all := slices.Collect(family.OfSize(i + 1))
			if len(all) != want || !slices.IsSortedFunc(all, Compare) {
				t.Errorf("%s on %d nodes: got %d, want %d in order", name, i+1, len(all), want)
			}
			if i < 7 && len(Distinct(all)) != want {
				t.Errorf("%s on %d nodes: some are isomorphic", name, i+1)
			}
		}
	}
}

func TestFamiliesAreLazy(t *testing.T) {
	for _, family := range Families() {
		for g := range family.OfSize(family.MaxNodes()) {
			if g.Nodes != family.MaxNodes() || len(g.Edges) > g.Nodes {
				t.Errorf("%s starts with %v", family.Name, g)
			}
			break
		}
	}
}

func TestFamiliesAgainstBruteForce(t *testing.T) {
	const nodes = 5
	all := permutations(nodes)
	form := func(g Graph) string {
		least := g.Graph6()
		for _, p := range all {
			least = min(least, renumbered(g, p).Graph6())
		}
		return least
	}
	complete, _ := ParseGraph6("D~{")
	want := map[string][]string{}
	for set := range 1 << len(complete.Edges) {
		g := Graph{Nodes: nodes}
		for i, edge := range complete.Edges {
			if set>>i&1 == 1 {
				g.Edges = append(g.Edges, edge)
			}
		}
		bridges := countBridges(g)
		belongs := map[string]bool{"connected": true, "bridgeless": bridges == 0, "trees": bridges == len(g.Edges)}
		for name, member := range belongs {
			if member && g.IsConnected() {
				want[name] = append(want[name], form(g))
			}
		}
	}
	for _, family := range Families() {
		var got []string
		for g := range family.OfSize(nodes) {
			got = append(got, form(g))
		}
		slices.Sort(got)
		slices.Sort(want[family.Name])
		if !slices.Equal(got, slices.Compact(want[family.Name])) {
			t.Errorf("%s: got %v", family.Name, got)
		}
	}
}

// nauty pipes text through one of nauty's programs, as Debian names them.
func nauty(t *testing.T, input, program string, args ...string) string {
	t.Helper()
	path, err := exec.LookPath("nauty-" + program)
	if err != nil {
		// CI sets this variable, so that it cannot pass by skipping. Go keys its cache of
		// test results by the variable too, so an earlier run that skipped does not count.
		if os.Getenv("REQUIRE_NAUTY") != "" {
			t.Fatal(err)
		}
		t.Skip("nauty is not installed")
	}
	command := exec.CommandContext(t.Context(), path, append([]string{"-q"}, args...)...)
	command.Stdin = strings.NewReader(input)
	output, err := command.Output()
	if err != nil {
		t.Fatal(program, err)
	}
	return string(output)
}

func TestFamiliesAgainstNauty(t *testing.T) {
	canonical := func(lines string) []string {
		return slices.Sorted(strings.Lines(nauty(t, lines, "labelg", "-g")))
	}
	compare := func(name string, nodes int, theirs string) {
		family, _ := FamilyNamed(name)
		var ours, reread strings.Builder
		for g := range family.OfSize(nodes) {
			fmt.Fprintln(&ours, g.Graph6())
		}
		for line := range strings.FieldsSeq(theirs) {
			g, err := ParseGraph6(line)
			if err != nil {
				t.Fatal(err)
			}
			fmt.Fprintln(&reread, g.Graph6())
		}
		sameClasses := slices.Equal(canonical(ours.String()), canonical(theirs))
		readAlike := reread.String() == nauty(t, theirs, "copyg", "-g")
		if !sameClasses || !readAlike {
			t.Errorf("%s on %d nodes differ from nauty's", name, nodes)
		}
	}
	for nodes := 2; nodes <= 14; nodes++ {
		compare("trees", nodes, nauty(t, "", "gentreeg", strconv.Itoa(nodes)))
	}
	for nodes := 3; nodes <= 8; nodes++ {
		all := nauty(t, "", "geng", "-c", strconv.Itoa(nodes))
		compare("connected", nodes, all)
		// Debian's nauty has no test for bridges.
		bridgeless := slices.DeleteFunc(strings.Fields(all), func(line string) bool {
			g, _ := ParseGraph6(line)
			return countBridges(g) > 0
		})
		compare("bridgeless", nodes, strings.Join(bridgeless, "\n")+"\n")
	}
}

func TestDistinctDropsRenumberedGraphs(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	want := slices.Collect(connected(6))
	list := slices.Clone(want)
	slices.Reverse(list)
	for _, g := range want {
		list = append(list, renumbered(g, random.Perm(g.Nodes)))
	}
	if got := Distinct(list); slices.CompareFunc(got, want, Compare) != 0 {
		t.Errorf("got %d graphs, want the first %d in order", len(got), len(want))
	}
}

// The rook's graph and the Shrikhande graph look the same to colour refinement, even with one node singled out.
func TestStronglyRegularGraphsAreToldApart(t *testing.T) {
	torus := func(steps ...[2]int) Graph {
		g := Graph{Nodes: 16}
		for node := range g.Nodes {
			for _, step := range steps {
				if other := (node/4+step[0])%4*4 + (node+step[1])%4; node < other {
					g.Edges = append(g.Edges, model.Edge{node, other})
				}
			}
		}
		return g
	}
	rook := torus([2]int{0, 1}, [2]int{0, 2}, [2]int{0, 3}, [2]int{1, 0}, [2]int{2, 0}, [2]int{3, 0})
	shrikhande := torus([2]int{0, 1}, [2]int{0, 3}, [2]int{1, 0}, [2]int{3, 0}, [2]int{1, 1}, [2]int{3, 3})
	rookOrder, _ := rook.Automorphisms()
	shrikhandeOrder, _ := shrikhande.Automorphisms()
	if len(Distinct([]Graph{rook, shrikhande})) != 2 || rookOrder.Int64() != 1152 || shrikhandeOrder.Int64() != 192 {
		t.Errorf("they have %v and %v automorphisms", rookOrder, shrikhandeOrder)
	}
}
