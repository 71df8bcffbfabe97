// Package testkeys makes the certificates and NATS credentials that tests need. It panics on a failure.
package testkeys

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/x509"
	"encoding/pem"
	"net"
	"time"

	"github.com/nats-io/jwt/v2"
	"github.com/nats-io/nkeys"
)

// Certificate returns, as PEM, a certificate for loopback that is its own authority, and its key.
func Certificate(name string) (cert, key []byte) {
	private := must(ecdsa.GenerateKey(elliptic.P256(), rand.Reader))
	template := &x509.Certificate{NotAfter: time.Now().Add(time.Hour), IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1)}, IsCA: true, BasicConstraintsValid: true}
	template.Subject.CommonName = name
	der := must(x509.CreateCertificate(rand.Reader, template, template, private.Public(), private))
	return pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: der}),
		pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: must(x509.MarshalPKCS8PrivateKey(private))})
}

// Identity is a public key, and the claims that the operator has signed for it.
type Identity struct{ Key, JWT string }

// User is a NATS user, with what a server needs in order to trust it.
type User struct {
	Key                       string
	Seed, Creds               []byte
	Operator, System, Account Identity
}

// NewUser returns a user whose account may store so many bytes in JetStream, or any number for -1.
func NewUser(diskBytes int64) User {
	operator, user := must(nkeys.CreateOperator()), must(nkeys.CreateUser())
	systemKeys, accountKeys := must(nkeys.CreateAccount()), must(nkeys.CreateAccount())
	system, account := jwt.NewAccountClaims(must(systemKeys.PublicKey())), jwt.NewAccountClaims(must(accountKeys.PublicKey()))
	account.Limits.JetStreamLimits = jwt.JetStreamLimits{DiskStorage: diskBytes, Streams: -1, Consumer: -1}
	signed := func(claims jwt.Claims) Identity {
		return Identity{Key: claims.Claims().Subject, JWT: must(claims.Encode(operator))}
	}
	key, seed := must(user.PublicKey()), must(user.Seed())
	return User{
		Key: key, Seed: seed, Creds: must(jwt.FormatUserConfig(must(jwt.NewUserClaims(key).Encode(accountKeys)), seed)),
		Operator: signed(jwt.NewOperatorClaims(must(operator.PublicKey()))), System: signed(system), Account: signed(account),
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}
