// Package connect opens the NATS connections of the daemon and the commands.
package connect

import (
	"errors"
	"fmt"
	"net/url"
	"regexp"
	"strings"
	"time"

	"github.com/nats-io/nats.go"
)

const reconnectWait = 250 * time.Millisecond

// Access has the fields of configs.Access, which converts to it. Check that with CheckFiles first: the
// failure to open a file quotes its name.
type Access struct{ Creds, NKey, Token, CA, Cert, Key string }

// To connects to the servers in urls, which has commas between. Once up, the connection never gives up.
// Its errors hold no secret.
func To(urls string, access Access, more ...nats.Option) (*nats.Conn, error) {
	options, err := credentials(access)
	if err != nil {
		return nil, err
	}
	options = append(options, nats.Name("reslot"), nats.MaxReconnects(-1), nats.ReconnectWait(reconnectWait))
	nc, err := dial(urls, append(options, more...))
	if err != nil {
		return nil, fmt.Errorf("cannot connect to NATS at %s: %w%s", Redact(urls), err, advice(err))
	}
	return nc, nil
}

var (
	errURL = errors.New("that is not a valid URL; in a password or token, percent-encode any of / ? # % and the comma")
	// cutSecret matches a secret with a character that ends the host, such as base64's slash. What comes
	// before that would be looked up as the host's name, and quoted in the error.
	cutSecret = regexp.MustCompile(`[/?#].*@`)
	anyScheme = regexp.MustCompile(`^\s*\w+://`)
)

func dial(urls string, options []nats.Option) (*nats.Conn, error) {
	for piece := range strings.SplitSeq(urls, ",") {
		if cutSecret.MatchString(anyScheme.ReplaceAllString(piece, "")) {
			return nil, errURL
		}
	}
	nc, err := nats.Connect(urls, options...)
	if _, ok := errors.AsType[*url.Error](err); ok {
		return nil, errURL // the error would quote it
	}
	return nc, err
}

func credentials(access Access) ([]nats.Option, error) {
	var options []nats.Option
	if access.Creds != "" {
		options = append(options, nats.UserCredentials(access.Creds))
	}
	if access.NKey != "" {
		option, err := nats.NkeyOptionFromSeed(access.NKey)
		if err != nil {
			return nil, fmt.Errorf("cannot use the nkey file: %w", err)
		}
		options = append(options, option)
	}
	if access.Token != "" {
		options = append(options, nats.Token(access.Token))
	}
	if access.CA != "" {
		options = append(options, nats.RootCAs(access.CA))
	}
	if (access.Cert == "") != (access.Key == "") {
		return nil, errors.New("a TLS client certificate and its key go together: give both --nats-cert and --nats-key")
	}
	if access.Cert != "" {
		options = append(options, nats.ClientCert(access.Cert, access.Key))
	}
	return options, nil
}

// Redact returns urls without their users, passwords and tokens.
func Redact(urls string) string {
	var safe []string
	pieces := strings.Split(urls, ",")
	for i := 0; i < len(pieces); i++ {
		piece := pieces[i]
		// A comma that no scheme follows may be inside a password.
		for j := i + 1; j < len(pieces) && !strings.Contains(pieces[j], "://"); j++ {
			if strings.Contains(pieces[j], "@") {
				piece, i = piece+pieces[j], j
			}
		}
		if at := strings.LastIndex(piece, "@"); at >= 0 {
			scheme, _, found := strings.Cut(piece[:at], "://")
			if piece = piece[at+1:]; found {
				piece = scheme + "://" + piece
			}
		}
		safe = append(safe, piece)
	}
	return strings.Join(safe, ",")
}
