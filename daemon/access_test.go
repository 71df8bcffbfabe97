package daemon

import (
	"crypto/tls"
	"crypto/x509"
	"errors"
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go"
	"github.com/nats-io/nkeys"

	"reslot/configs"
	"reslot/daemon/internal/lead"
	"reslot/events"
	"reslot/internal/connect"
	"reslot/internal/testkeys"
)

func writeFile(t *testing.T, content []byte) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "file")
	check(t, os.WriteFile(path, content, 0o600))
	return path
}

// selfSigned returns the files of a certificate for loopback and its key, and a pool that trusts it.
func selfSigned(t *testing.T) (cert, key string, pool *x509.CertPool) {
	t.Helper()
	certPEM, keyPEM := testkeys.Certificate("")
	pool = x509.NewCertPool()
	pool.AppendCertsFromPEM(certPEM)
	return writeFile(t, certPEM), writeFile(t, keyPEM), pool
}

func TestTokensAndTLS(t *testing.T) {
	t.Parallel()
	cert, key, pool := selfSigned(t)
	s := newSite(t)
	c := &s.config
	c.Listen, c.ListenToken, c.ListenCert, c.ListenKey = "127.0.0.1:0", "secret-one", cert, key
	c.HTTP, c.HTTPToken, c.HTTPCert, c.HTTPKey = "127.0.0.1:0", "secret-two", cert, key
	s.start()
	for _, access := range []configs.Access{{CA: cert}, {CA: cert, Token: "secret-wrong"}, {Token: "secret-one"}} {
		if _, err := connect.To(s.daemon.URL(), connect.Access(access)); err == nil || strings.Contains(err.Error(), "secret") {
			t.Errorf("%+v got %v", access, err)
		}
	}
	s.connect(s.daemon.URL(), nats.RootCAs(cert), nats.Token("secret-one"))
	s.load("shop", problem(1))
	browser := &http.Client{Transport: &http.Transport{TLSClientConfig: &tls.Config{RootCAs: pool}}}
	for token, want := range map[string]int{"": http.StatusUnauthorized, "secret-two": http.StatusOK} {
		if status, body := get(browser, s.daemon.HTTPURL()+"/v1/schedules/shop", token); status != want {
			t.Errorf("token %q got %d: %s", token, status, body)
		}
	}
	if strings.Contains(s.logs.String(), "secret") {
		t.Error("a token was logged")
	}
}

// operated returns a server that trusts an operator, and the credentials file of one of its users.
func operated(t *testing.T) (*server.Options, configs.Access) {
	t.Helper()
	user := testkeys.NewUser(1 << 30) // less than the daemon asks for
	resolver := &server.MemAccResolver{}
	for _, account := range []testkeys.Identity{user.System, user.Account} {
		check(t, resolver.Store(account.Key, account.JWT))
	}
	options := &server.Options{TrustedKeys: []string{user.Operator.Key}, AccountResolver: resolver, SystemAccount: user.System.Key}
	return options, configs.Access{Creds: writeFile(t, user.Creds)}
}

func TestOutsideCredentials(t *testing.T) {
	t.Parallel()
	for name, setUp := range map[string]func(*testing.T) (*server.Options, configs.Access){
		"credentials": operated,
		"token": func(*testing.T) (*server.Options, configs.Access) {
			return &server.Options{Authorization: "secret"}, configs.Access{Token: "secret"}
		},
		"nkey": func(t *testing.T) (*server.Options, configs.Access) {
			t.Helper()
			user := must(nkeys.CreateUser())
			return &server.Options{Nkeys: []*server.NkeyUser{{Nkey: must(user.PublicKey())}}}, configs.Access{NKey: writeFile(t, must(user.Seed()))}
		},
		"certificate": func(t *testing.T) (*server.Options, configs.Access) {
			t.Helper()
			cert, key, pool := selfSigned(t)
			mutual := &tls.Config{Certificates: []tls.Certificate{must(tls.LoadX509KeyPair(cert, key))}, ClientCAs: pool, ClientAuth: tls.RequireAndVerifyClientCert}
			return &server.Options{TLSConfig: mutual, TLSTimeout: forever.Seconds()}, configs.Access{CA: cert, Cert: cert, Key: key}
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s := newSite(t)
			options, access := setUp(t)
			s.config.NATS = startBroker(t, options).url()
			if _, err := s.launch(s.config, lead.Hooks{}); err == nil {
				t.Error("a daemon got in with nothing")
			}
			s.config.Access = access
			s.start()
			conn := must(connect.To(s.config.NATS, connect.Access(access)))
			defer conn.Close()
			s.Client = events.NewClient(conn)
			s.load("shop", problem(1))
		})
	}
}

// TestDocumentedPermissions runs each role with the permissions that the manual gives it.
func TestDocumentedPermissions(t *testing.T) {
	t.Parallel()
	_, example, _ := strings.Cut(string(must(os.ReadFile("../docs/nats.md"))), "```conf\n")
	example, _, _ = strings.Cut(example, "```")
	example = regexp.MustCompile(`\$\w+_PASSWORD`).ReplaceAllString(example, "secret")
	s := newSite(t)
	options := must(server.ProcessConfigFile(writeFile(t, []byte(example))))
	options.MaxPayload = smallMessages().MaxPayload // so that a snapshot comes as an object
	address := startBroker(t, options).Addr().String()
	as := func(user string) string { return "nats://" + user + ":secret@" + address }
	s.config.NATS = as("daemon")
	s.start()

	s.connect(as("admin"))
	s.load("shop", problem(100))
	s.load("old", problem(1))
	check(t, s.Delete(s.ctx, "old"))
	s.restart(func() { s.config.Data = t.TempDir() })
	s.connect(as("sender"))
	s.add("shop", "p")
	denied := make(chan error, 1)
	s.connect(as("subscriber"), nats.ErrorHandler(func(_ *nats.Conn, _ *nats.Subscription, err error) { denied <- err }))
	s.auditApplied("shop", "p")
	must(s.History(s.ctx, "shop", events.HistoryQuery{}))
	check(t, s.conn.Publish("reslot.events.shop", addition("q")))
	if err := <-denied; !strings.Contains(err.Error(), "reslot.events.shop") {
		t.Errorf("a subscriber was denied %v", err)
	}
	if logs := s.logs.String(); strings.Contains(logs, "secret") || strings.Contains(logs, "Violation") {
		t.Error("the daemon logged a password, or was denied something")
	}
	s.config.NATS, s.config.Data = as("admin"), t.TempDir()
	if _, err := s.launch(s.config, lead.Hooks{}); !errors.Is(err, nats.ErrPermissionViolation) {
		t.Errorf("a daemon that may not take requests got %v", err)
	}
}

func TestStartSaysWhatIsInTheWay(t *testing.T) {
	t.Parallel()
	s := embeddedSite(t, func(s *site) { s.config.HTTP = "127.0.0.1:0" })
	plain := must(server.NewServer(&server.Options{Host: "127.0.0.1", Port: server.RANDOM_PORT, NoSigs: true, NoLog: true}))
	plain.Start()
	defer plain.Shutdown()
	plain.ReadyForConnections(forever)
	for want, change := range map[string]func(*configs.Config){
		"another daemon is using": func(c *configs.Config) { c.Data = s.config.Data },
		"--listen":                func(c *configs.Config) { c.Listen = strings.TrimPrefix(s.daemon.URL(), "nats://") },
		"--http":                  func(c *configs.Config) { c.HTTP = strings.TrimPrefix(s.daemon.HTTPURL(), "http://") },
		"nats-server -js":         func(c *configs.Config) { c.Listen, c.NATS = "", plain.ClientURL() },
	} {
		config := s.config
		config.Data = t.TempDir()
		change(&config)
		if _, err := s.launch(config, lead.Hooks{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, with no word of %q", err, want)
		}
	}
}
