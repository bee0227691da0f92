package explore

import (
	"context"
	"io"
	"net/http"
	"net/url"
	"strings"
	"testing"

	"github.com/cocheck/cocheck/results"
)

// serveDraft returns the address of a page that explores the tutorial's draft.
func serveDraft(t *testing.T) *url.URL {
	t.Helper()
	session, _ := openDraft(t, open)
	server, err := Listen(session, 0)
	if err != nil {
		t.Fatal(err)
	}
	ctx, stop := context.WithCancel(t.Context())
	served := make(chan error)
	go func() { served <- server.Serve(ctx) }()
	t.Cleanup(func() {
		stop()
		if err := <-served; err != nil {
			t.Error(err)
		}
	})
	address, err := url.Parse(server.Address())
	if err != nil || address.Hostname() != "127.0.0.1" {
		t.Fatalf("the address is %s: %v", server.Address(), err)
	}
	return address
}

type request struct {
	path, host, origin string
	body               io.Reader
}

func (r request) send(t *testing.T, address *url.URL) (status int, body string) {
	t.Helper()
	method := http.MethodGet
	if r.body != nil {
		method = http.MethodPost
	}
	sent, err := http.NewRequestWithContext(t.Context(), method, "http://"+address.Host+r.path, r.body)
	if err != nil {
		t.Fatal(err)
	}
	sent.Host = r.host
	if r.origin != "" {
		sent.Header.Set("Origin", r.origin)
	}
	response, err := http.DefaultClient.Do(sent)
	if err != nil {
		t.Fatal(err)
	}
	content, err := io.ReadAll(response.Body)
	if err != nil || response.Body.Close() != nil {
		t.Fatal(err)
	}
	return response.StatusCode, string(content)
}

func TestOnlyOurOwnPageIsAnswered(t *testing.T) {
	address := serveDraft(t)
	home := address.Path
	port := ":" + address.Port()
	undo := func() io.Reader { return strings.NewReader(`{"do": "undo"}`) }
	huge := strings.Repeat(" ", maxRequestBytes+1)
	for name, c := range map[string]struct {
		request
		status int
	}{
		"the page":          {request{path: home}, 200},
		"no last slash":     {request{path: strings.TrimSuffix(home, "/")}, 200},
		"localhost":         {request{path: home, host: "localhost" + port}, 200},
		"our origin":        {request{path: home + "act", origin: "http://" + address.Host, body: undo()}, 200},
		"no token":          {request{path: "/"}, 403},
		"state, no token":   {request{path: "/state"}, 403},
		"another token":     {request{path: "/" + strings.Repeat("A", len(home)-2) + "/"}, 403},
		"half the token":    {request{path: home[:10] + "/"}, 403},
		"a foreign host":    {request{path: home, host: "foreign.example" + port}, 403},
		"another port":      {request{path: home, host: "127.0.0.1:1"}, 403},
		"a foreign origin":  {request{path: home + "act", origin: "http://foreign.example", body: undo()}, 403},
		"an opaque origin":  {request{path: home + "state", origin: "null"}, 403},
		"a file":            {request{path: home + "draft.star"}, 404},
		"a file above":      {request{path: home + "../server.go"}, 403},
		"an action by GET":  {request{path: home + "act"}, 405},
		"not JSON":          {request{path: home + "act", body: strings.NewReader("{")}, 400},
		"no such action":    {request{path: home + "act", body: strings.NewReader("{}")}, 422},
		"too large":         {request{path: home + "act", body: strings.NewReader(huge)}, 413},
		"too large, untold": {request{path: home + "act", body: io.MultiReader(strings.NewReader(huge))}, 413},
	} {
		if status, body := c.send(t, address); status != c.status {
			t.Errorf("%s: the status is %d, want %d: %.200s", name, status, c.status, body)
		}
	}
}

func TestTheExecutionCanBeSaved(t *testing.T) {
	address := serveDraft(t)
	const take = `{"do": "take", "step": {"node": 1, "port": 1}}`
	request{path: address.Path + "act", body: strings.NewReader(take)}.send(t, address)
	_, saved := request{path: address.Path + "execution.json"}.send(t, address)
	trace, err := results.ReadTrace(saved)
	if err != nil || len(trace.Steps) != 1 || trace.Property != "no-delivery-after-termination" {
		t.Errorf("the trace is %s: %v", saved, err)
	}
	for file, want := range map[string]string{"execution.svg": "<svg", "execution.tex": `\begin{tikzpicture}`} {
		if _, figure := (request{path: address.Path + file}).send(t, address); !strings.Contains(figure, want) {
			t.Errorf("%s lacks %s", file, want)
		}
	}
}
