package script

import (
	"encoding/binary"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/cocheck/cocheck/model"
)

// answers remembers what a predicate has said of configurations on graphs. A predicate that reads pulses by port
// makes a sweep check each port numbering by itself, and those tiny instances show it the same few configurations
// again and again. It is safe for concurrent use.
type answers struct {
	mutex sync.RWMutex
	truth map[string]int
	// hits counts those since truth was last emptied, and isUseless says that they were too few to go on.
	hits      atomic.Int64
	isUseless atomic.Bool
}

// These keep the memory to a few megabytes.
const (
	mostAnswers   = 1 << 14
	longestAnswer = 256
)

// newAnswers returns nil unless f reads pulses, and nothing that [netFunction.question] leaves out.
func (f *netFunction) newAnswers() *answers {
	if f.reads.statusOnly() || !f.readsOnly(slices.Concat(fieldsWithoutPorts, []string{"inbox", "sent", "received"})) {
		return nil
	}
	return &answers{truth: map[string]int{}}
}

// truthIn is [netFunction.ask] for a predicate. Asking again would make the same comparisons, so none is lost.
func (f *netFunction) truthIn(c *model.Configuration) (int, error) {
	// The images of a network depend on its ports.
	comparesOnImages := f.withImages && !f.subjects.Settled()
	a := f.answers
	if a == nil || a.isUseless.Load() || c.Network.IsRing() || comparesOnImages {
		return f.askAbout(c)
	}
	question := f.question(make([]byte, 0, longestAnswer), c)
	a.mutex.RLock()
	truth, isKnown := a.truth[string(question)]
	a.mutex.RUnlock()
	if isKnown {
		a.hits.Add(1)
		return truth, nil
	}
	truth, err := f.askAbout(c)
	if len(question) > longestAnswer {
		a.isUseless.Store(true)
	} else if err == nil {
		a.remember(string(question), truth)
	}
	return truth, err
}

func (f *netFunction) askAbout(c *model.Configuration) (int, error) {
	net := f.argument(c.Network)
	net.running = true
	net.configuration = c
	return f.ask(net, truthOf)
}

func (a *answers) remember(question string, truth int) {
	a.mutex.Lock()
	defer a.mutex.Unlock()
	if len(a.truth) == mostAnswers {
		a.isUseless.Store(a.hits.Swap(0) < mostAnswers)
		clear(a.truth)
	}
	a.truth[question] = truth
}

// question spells all that f can read of a configuration on a graph.
func (f *netFunction) question(text []byte, c *model.Configuration) []byte {
	instance := c.Network.Instance()
	leader := -1
	if instance.Leader != nil {
		leader = *instance.Leader
	}
	text = appendNumbers(text, len(instance.Graph), leader)
	for _, edge := range instance.Graph {
		text = appendNumbers(text, edge[0], edge[1])
	}
	for v := range c.Nodes {
		node := &c.Nodes[v]
		known := c.Network.Knowledge(v)
		terminated := 0
		if node.Terminated {
			terminated = 1
		}
		text = appendNumbers(text, known.ID, terminated, len(known.Input), len(node.Output), len(node.Inbox))
		text = append(text, known.Input...)
		text = append(text, node.Output...)
		text = appendNumbers(text, node.Inbox...)
		if f.reads.totals {
			text = appendNumbers(text, node.Sent...)
			text = appendNumbers(text, node.Received...)
		}
	}
	return text
}

func appendNumbers(text []byte, numbers ...int) []byte {
	for _, number := range numbers {
		text = binary.AppendVarint(text, int64(number))
	}
	return text
}
