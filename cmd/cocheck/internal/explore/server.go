package explore

import (
	"bytes"
	"context"
	"crypto/rand"
	"crypto/subtle"
	"embed"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net"
	"net/http"
	"strconv"
	"strings"
	"time"

	"github.com/cocheck/cocheck/internal/optionerr"
	"github.com/cocheck/cocheck/internal/player"
	"github.com/cocheck/cocheck/results"
)

//go:embed page
var pageFiles embed.FS

// The largest action has the settings of the largest graph.
const maxRequestBytes = 256 << 10

// A Server shows a session to the browsers on this machine that know its address.
type Server struct {
	session  *Session
	listener net.Listener
	// token begins every path. It keeps out other users of the machine, and other sites in the browser.
	token  string
	page   []byte
	policy string
}

// Listen opens a port on the loopback interface, or a free one if port is 0.
func Listen(session *Session, port int) (*Server, error) {
	own, err := fs.Sub(pageFiles, "page")
	if err != nil {
		return nil, err
	}
	outline, assets, err := player.Load(own, nil)
	if err != nil {
		return nil, err
	}
	var page bytes.Buffer
	if err := outline.Execute(&page, assets); err != nil {
		return nil, err
	}
	listener, err := net.Listen("tcp4", net.JoinHostPort("127.0.0.1", strconv.Itoa(port)))
	if err != nil {
		return nil, fmt.Errorf("%w; give another --port, or leave it out to get a free one", err)
	}
	return &Server{
		session: session, listener: listener, token: rand.Text(), page: page.Bytes(),
		policy: assets.Policy + "; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
	}, nil
}

// Address returns the page's URL.
func (s *Server) Address() string {
	return "http://" + s.listener.Addr().String() + "/" + s.token + "/"
}

// Serve answers requests until the context ends, and then closes the port.
func (s *Server) Serve(ctx context.Context) error {
	routes := http.NewServeMux()
	routes.HandleFunc("GET /{$}", s.servePage)
	routes.HandleFunc("GET /state", s.serveState)
	routes.HandleFunc("POST /act", s.serveAction)
	routes.HandleFunc("GET /execution.json", s.saver("application/json", results.WriteTrace))
	routes.HandleFunc("GET /execution.svg", s.saver("image/svg+xml", results.WriteSVG))
	routes.HandleFunc("GET /execution.tex", s.saver("text/x-tex", results.WriteTikZ))
	server := &http.Server{
		Handler:                      s.guard(http.StripPrefix("/"+s.token, routes)),
		ReadHeaderTimeout:            10 * time.Second,
		ReadTimeout:                  time.Minute,
		MaxHeaderBytes:               64 << 10,
		DisableGeneralOptionsHandler: true,
	}
	stopWatching := context.AfterFunc(ctx, func() { _ = server.Close() })
	defer stopWatching()
	if err := server.Serve(s.listener); !errors.Is(err, http.ErrServerClosed) {
		return err
	}
	return nil
}

// guard refuses what does not come from our own page, and what is too large.
func (s *Server) guard(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Security-Policy", s.policy)
		w.Header().Set("X-Content-Type-Options", "nosniff")
		w.Header().Set("Referrer-Policy", "same-origin")
		w.Header().Set("Cache-Control", "no-store")
		token, _, hasSlash := strings.Cut(strings.TrimPrefix(r.URL.Path, "/"), "/")
		origins := r.Header.Values("Origin")
		isOwnOrigin := len(origins) == 0 || len(origins) == 1 && origins[0] == "http://"+r.Host
		hasToken := subtle.ConstantTimeCompare([]byte(token), []byte(s.token)) == 1
		switch {
		case !s.isOwnHost(r.Host) || !isOwnOrigin || !hasToken:
			http.Error(w, "Forbidden: open the whole address that cocheck explore printed.", http.StatusForbidden)
		case r.ContentLength > maxRequestBytes:
			refuseSize(w)
		case !hasSlash:
			http.Redirect(w, r, "/"+s.token+"/", http.StatusFound)
		default:
			r.Body = http.MaxBytesReader(w, r.Body, maxRequestBytes)
			next.ServeHTTP(w, r)
		}
	})
}

// isOwnHost is false for a name that some other site has pointed at this machine.
func (s *Server) isOwnHost(host string) bool {
	_, port, _ := net.SplitHostPort(s.listener.Addr().String())
	if !strings.Contains(host, ":") {
		host += ":80"
	}
	return host == "127.0.0.1:"+port || host == "localhost:"+port
}

func refuseSize(w http.ResponseWriter) {
	message := fmt.Sprintf("the request is larger than the limit of %d bytes", maxRequestBytes)
	http.Error(w, message, http.StatusRequestEntityTooLarge)
}

func (s *Server) servePage(w http.ResponseWriter, _ *http.Request) {
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
	_, _ = w.Write(s.page) // If the browser has gone, there is nobody to tell.
}

// serveState waits a while for a version other than the one that the page has.
func (s *Server) serveState(w http.ResponseWriter, r *http.Request) {
	const longestWait = 20 * time.Second
	s.session.mutex.Lock()
	version, changed := s.session.version, s.session.changed
	s.session.mutex.Unlock()
	if r.URL.Query().Get("version") == strconv.Itoa(version) {
		select {
		case <-changed:
		case <-r.Context().Done():
		case <-time.After(longestWait):
		}
	}
	s.writeState(w, r)
}

func (s *Server) writeState(w http.ResponseWriter, r *http.Request) {
	// Versions count from 1, so a page that names no scene is sent one.
	scene, _ := strconv.Atoi(r.URL.Query().Get("scene"))
	w.Header().Set("Content-Type", "application/json")
	_ = json.NewEncoder(w).Encode(s.session.stateFor(scene))
}

func (s *Server) serveAction(w http.ResponseWriter, r *http.Request) {
	var wanted action
	body, err := io.ReadAll(r.Body)
	if _, tooLarge := errors.AsType[*http.MaxBytesError](err); tooLarge {
		refuseSize(w)
		return
	}
	err = errors.Join(err, json.Unmarshal(body, &wanted))
	if err != nil {
		http.Error(w, "the request is not an action in JSON: "+err.Error(), http.StatusBadRequest)
		return
	}
	if err := s.session.act(wanted); err != nil {
		http.Error(w, optionerr.WithFlags(err), http.StatusUnprocessableEntity)
		return
	}
	s.writeState(w, r)
}

// saver returns the handler that offers the current branch as a file.
func (s *Server) saver(mediaType string, write func(io.Writer, *results.Trace) error) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		s.session.mutex.Lock()
		trace := s.session.execution.trace
		s.session.mutex.Unlock()
		var file bytes.Buffer
		if err := write(&file, trace); err != nil {
			http.Error(w, err.Error(), http.StatusInternalServerError)
			return
		}
		w.Header().Set("Content-Type", mediaType+"; charset=utf-8")
		w.Header().Set("Content-Disposition", "attachment")
		_, _ = w.Write(file.Bytes())
	}
}
