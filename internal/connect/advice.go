package connect

import (
	"crypto/x509"
	"errors"
	"io"
	"net"

	"github.com/nats-io/nats.go"
)

// advice returns the way out of a refused connection, as the end of a sentence, or "".
func advice(err error) string {
	_, unknownAuthority := errors.AsType[x509.UnknownAuthorityError](err)
	_, ofNetwork := errors.AsType[*net.OpError](err)
	switch {
	case errors.Is(err, nats.ErrAuthorization):
		return "; give --nats-token, --nats-creds, --nats-nkey or a user and password in the URL, or check the one given"
	case unknownAuthority:
		return "; give the certificate of the server's authority with --nats-ca"
	// A server that wants a client certificate says so and hangs up, and either may be noticed first.
	case RefusedByTLS(err), errors.Is(err, nats.ErrTLS) && (ofNetwork || errors.Is(err, io.EOF)):
		return "; if the server wants a client certificate, give one that it trusts with --nats-cert and --nats-key"
	}
	return ""
}

// RefusedByTLS tells an alert from the server, which waiting will not cure, from a fault of the network.
func RefusedByTLS(err error) bool {
	op, ok := errors.AsType[*net.OpError](err)
	return ok && op.Op == "remote error"
}
