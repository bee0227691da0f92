package suite

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/cocheck/cocheck/checker/internal/claims"
	"github.com/cocheck/cocheck/internal/graphs"
	"github.com/cocheck/cocheck/internal/parse"
	"github.com/cocheck/cocheck/internal/words"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/model/text"
	"github.com/cocheck/cocheck/results"
)

// completeInstance fills in what depends on the algorithm, and what may be left out.
func (j *Job) completeInstance() (err error) {
	if err := j.completeIDs(); err != nil {
		return err
	}
	if j.values.Inputs != "" {
		j.Instance.Inputs, err = parse.Inputs(j.values.Inputs, j.Algorithm.Inputs, len(j.Instance.IDs))
		if err != nil {
			return inKey("inputs", fmt.Errorf("inputs: %w", err))
		}
	}
	if err := j.completeLeader(); err != nil {
		return inKey("leader", fmt.Errorf("leader: %w", err))
	}
	net, err := model.NewNetwork(j.Instance)
	if err != nil {
		return err
	}
	j.Warnings = append(j.Warnings, j.Algorithm.Warnings(net)...)
	return nil
}

func (j *Job) completeIDs() error {
	asked := j.Bounds.MaxNodes
	size := len(j.Instance.IDs)
	if size == 0 && !j.Instance.IsRing() {
		size = graphs.FromEdges(j.Instance.Graph).Nodes
	}
	size = cmp.Or(size, asked, len(j.Instance.Flips))
	switch {
	case j.Bounds.MinNodes != asked:
		return inKey("nodes", errors.New("--nodes is a range, but this is one instance: give one size, or use sweep"))
	case asked != 0 && asked != size:
		err := fmt.Errorf("--nodes is %d, but the IDs or the graph have %d: leave out --nodes", asked, size)
		return inKey("nodes", err)
	case len(j.Instance.IDs) > 0:
		return nil
	case !claims.IgnoreIDs(j.Algorithm, j.Options.Properties):
		return missingIDs(j.Instance, size)
	case size == 0:
		return errors.New("the network is missing: give the size of the ring, such as --nodes 4, or --graph, or --ids")
	}
	j.Instance.IDs = firstIDs(size)
	return nil
}

func firstIDs(count int) []int {
	ids := make([]int, count)
	for i := range ids {
		ids[i] = i + 1
	}
	return ids
}

func missingIDs(instance model.Instance, size int) error {
	const mostListed = 12
	if instance.IsRing() {
		return errors.New("--ids is missing: give one ID for each node of the ring, such as --ids 3,1,2")
	}
	example := words.Join(firstIDs(size), ",")
	if size > mostListed {
		example = fmt.Sprint("1..", size)
	}
	order := ""
	if len(instance.Names) > 0 {
		order = "; their order is " + words.Shorten(strings.Join(instance.Names, ", "), 200)
	}
	return fmt.Errorf("--ids is missing: give one ID for each of the graph's %d nodes, such as --ids %s%s",
		size, example, order)
}

// completeLeader settles which node leads. If the algorithm needs one and none is given, it is node 0.
func (j *Job) completeLeader() error {
	given := strings.TrimSpace(j.values.Leader)
	if given == "" {
		if j.Algorithm.NeedsLeader && j.Instance.Leader == nil {
			j.Instance.Leader = new(0)
		}
		return nil
	}
	node, err := findNode(j.Instance, given)
	if err != nil {
		return err
	}
	j.Instance.Leader = &node
	if !j.Algorithm.NeedsLeader {
		j.Warnings = append(j.Warnings, j.Algorithm.Name+
			" needs no leader, so --leader may change nothing: a node learns of it through the parameter leader")
	}
	return nil
}

// findNode returns the node that a user's word means. It tries names before numbers,
// since in a graph file that counts from 1, "1" is the name of node 0.
func findNode(instance model.Instance, given string) (int, error) {
	names := instance.Names
	withoutSpaces := func(name string) string { return strings.ReplaceAll(name, " ", "") }
	isGiven := func(name string) bool { return withoutSpaces(name) == withoutSpaces(given) }
	if node := slices.IndexFunc(names, isGiven); node >= 0 {
		return node, nil
	}
	node, err := parse.Whole(given, 0, len(instance.IDs)-1)
	isNumber := func(name string) bool { return strings.Trim(name, "0123456789") == "" }
	if len(names) > 0 && (err != nil || slices.ContainsFunc(names, isNumber)) {
		listed := words.Shorten(strings.Join(names, ", "), 200)
		return 0, fmt.Errorf("no node is named %.40q%s: use one of %s", given, text.Suggest(given, names), listed)
	}
	if err != nil {
		return 0, fmt.Errorf("%w; give a node's number, counted from 0, and not its ID", err)
	}
	return node, nil
}

func (j *Job) completeBounds(kind results.Kind) error {
	if kind == results.KindSolitude && j.Algorithm.NeedsLeader {
		return fmt.Errorf("%s is given a leader, but the lower bound is about electing one: "+
			"remove the parameter leader", j.Algorithm.Name)
	}
	if j.values.Graphs != "" && j.values.Graph != "" {
		return inKey("graphs", errors.New("--graph names one graph and --graphs a family: leave out one of them"))
	}
	if j.values.Graphs != "" {
		if err := j.readGraphs(); err != nil {
			return inKey("graphs", fmt.Errorf("graphs: %w", err))
		}
	}
	b := j.Bounds
	coversFamily := kind == results.KindSweep || kind == results.KindHunt
	ignoresIDs := coversFamily && claims.IgnoreIDs(j.Algorithm, j.Options.Properties)
	switch {
	case b.MaxNodes == 0 && b.Graphs != "":
		return errors.New("--nodes is missing: give the sizes of the graphs, such as --nodes 2-6")
	case b.MaxNodes == 0 && len(b.Graph)+len(b.Graph6) == 0:
		return errors.New("--nodes is missing: give the size of the ring, such as --nodes 4")
	case b.MaxID == 0 && (!ignoresIDs || b.ZeroID):
		return errors.New("--max-id is missing: give the largest ID, such as --max-id 5")
	case b.MaxID > 0 && ignoresIDs:
		warning := j.Algorithm.Name + " reads no ID, so --max-id only multiplies its instances: leave it out"
		j.Warnings = append(j.Warnings, warning)
	}
	return nil
}
