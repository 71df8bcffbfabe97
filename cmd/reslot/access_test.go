package main

import (
	"fmt"
	"os"
	"time"

	"reslot/internal/testkeys"

	"github.com/nats-io/nats-server/v2/server"
	"github.com/rogpeppe/go-internal/testscript"
)

// startServer is "server FILE": it runs a NATS server with that configuration, in which variables are
// expanded, until the script ends. It sets $SERVER to its address.
func startServer(script *testscript.TestScript, _ bool, args []string) {
	options := &server.Options{}
	script.Check(options.ProcessConfigString(os.Expand(script.ReadFile(args[0]), script.Getenv)))
	options.Host, options.Port, options.NoSigs, options.NoLog = "127.0.0.1", server.RANDOM_PORT, true, true
	options.JetStream, options.StoreDir, options.JetStreamMaxStore = true, script.MkAbs(args[0]+".store"), 1<<40
	options.AuthTimeout, options.TLSTimeout = time.Minute.Seconds(), time.Minute.Seconds()
	running, err := server.NewServer(options)
	script.Check(err)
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
	cert, key := testkeys.Certificate(args[0])
	script.Check(os.WriteFile(script.MkAbs(args[0]+".pem"), cert, 0o600))
	script.Check(os.WriteFile(script.MkAbs(args[0]+".key"), key, 0o600))
}

// makeUser is "user NAME": it writes NAME.nk and NAME.creds, and sets $NAME_NKEY to the public key and
// $NAME_OPERATOR to the configuration of a server that takes those credentials.
func makeUser(script *testscript.TestScript, _ bool, args []string) {
	user := testkeys.NewUser(-1)
	script.Check(os.WriteFile(script.MkAbs(args[0]+".creds"), user.Creds, 0o600))
	script.Check(os.WriteFile(script.MkAbs(args[0]+".nk"), user.Seed, 0o600))
	script.Setenv(args[0]+"_NKEY", user.Key)
	script.Setenv(args[0]+"_OPERATOR", fmt.Sprintf("operator: %q\nsystem_account: %q\nresolver: MEMORY\nresolver_preload: {%[2]q: %q, %q: %q}",
		user.Operator.JWT, user.System.Key, user.System.JWT, user.Account.Key, user.Account.JWT))
}
