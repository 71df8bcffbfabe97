package main

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/x509"
	"encoding/pem"
	"fmt"
	"net"
	"os"
	"time"

	"github.com/nats-io/jwt/v2"
	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nkeys"
	"github.com/rogpeppe/go-internal/testscript"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// startServer is "server FILE": it runs a NATS server with that configuration, in which variables are
// expanded, until the script ends. It sets $SERVER to its address.
func startServer(script *testscript.TestScript, _ bool, args []string) {
	options := &server.Options{}
	script.Check(options.ProcessConfigString(os.Expand(script.ReadFile(args[0]), script.Getenv)))
	options.Host, options.Port, options.NoSigs, options.NoLog = "127.0.0.1", server.RANDOM_PORT, true, true
	options.JetStream, options.StoreDir, options.JetStreamMaxStore = true, script.MkAbs(args[0]+".store"), 1<<40
	options.AuthTimeout, options.TLSTimeout = time.Minute.Seconds(), time.Minute.Seconds()
	running := must(server.NewServer(options))
	running.Start()
	script.Defer(func() {
		running.Shutdown()
		running.WaitForShutdown()
	})
	if !running.ReadyForConnections(time.Minute) {
		script.Fatalf("the NATS server does not start")
	}
	script.Setenv("SERVER", running.Addr().String())
}

// makeCertificate is "certificate NAME": it writes NAME.pem, for loopback and its own authority, and NAME.key.
func makeCertificate(script *testscript.TestScript, _ bool, args []string) {
	private := must(ecdsa.GenerateKey(elliptic.P256(), rand.Reader))
	template := &x509.Certificate{NotAfter: time.Now().Add(time.Hour), IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1)}, IsCA: true, BasicConstraintsValid: true}
	template.Subject.CommonName = args[0]
	for extension, block := range map[string]*pem.Block{
		".pem": {Type: "CERTIFICATE", Bytes: must(x509.CreateCertificate(rand.Reader, template, template, private.Public(), private))},
		".key": {Type: "PRIVATE KEY", Bytes: must(x509.MarshalPKCS8PrivateKey(private))},
	} {
		script.Check(os.WriteFile(script.MkAbs(args[0]+extension), pem.EncodeToMemory(block), 0o600))
	}
}

// makeUser is "user NAME": it writes NAME.nk and NAME.creds, and sets $NAME_NKEY to the public key and
// $NAME_OPERATOR to the configuration of a server that takes those credentials.
func makeUser(script *testscript.TestScript, _ bool, args []string) {
	operator, user := must(nkeys.CreateOperator()), must(nkeys.CreateUser())
	systemKeys, accountKeys := must(nkeys.CreateAccount()), must(nkeys.CreateAccount())
	system, account := jwt.NewAccountClaims(must(systemKeys.PublicKey())), jwt.NewAccountClaims(must(accountKeys.PublicKey()))
	account.Limits.JetStreamLimits = jwt.JetStreamLimits{DiskStorage: -1, Streams: -1, Consumer: -1}
	creds := must(jwt.FormatUserConfig(must(jwt.NewUserClaims(must(user.PublicKey())).Encode(accountKeys)), must(user.Seed())))
	script.Check(os.WriteFile(script.MkAbs(args[0]+".creds"), creds, 0o600))
	script.Check(os.WriteFile(script.MkAbs(args[0]+".nk"), must(user.Seed()), 0o600))
	script.Setenv(args[0]+"_NKEY", must(user.PublicKey()))
	script.Setenv(args[0]+"_OPERATOR", fmt.Sprintf("operator: %q\nsystem_account: %q\nresolver: MEMORY\nresolver_preload: {%[2]q: %q, %q: %q}",
		must(jwt.NewOperatorClaims(must(operator.PublicKey())).Encode(operator)),
		system.Subject, must(system.Encode(operator)), account.Subject, must(account.Encode(operator))))
}
