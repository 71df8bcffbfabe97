// Package configs holds the daemon's settings, with their defaults and checks.
//
// A setting has one name, in three spellings: optimize_cron in the YAML file, RESLOT_OPTIMIZE_CRON in
// the environment, and --optimize-cron on the command line. Each overrides the one before.
package configs

import (
	"runtime"
	"time"
)

// Config is the daemon's settings. Start from Default: the zero value is not valid.
type Config struct {
	Data string `json:"data" placeholder:"DIR" help:"Folder for the schedules and the embedded server's streams. Default: reslot-data."`
	Name string `json:"name" placeholder:"NAME" help:"What statuses and logs call this daemon. Default: the host's name."`

	Scope `embed:""`

	Listen     string `json:"listen" placeholder:"HOST:PORT" group:"Embedded NATS server" help:"Address of the embedded NATS server; port 0 picks a free one. Default: 127.0.0.1:4222."`
	ListenCert string `json:"listen_cert" placeholder:"FILE" group:"Embedded NATS server" help:"Its TLS certificate."`
	ListenKey  string `json:"listen_key" placeholder:"FILE" group:"Embedded NATS server" help:"The key of that certificate."`
	// ListenToken, like every token, is best given in the file or the environment: flags show in ps.
	ListenToken string `json:"listen_token" placeholder:"TOKEN" group:"Embedded NATS server" help:"Token that its clients must give."`

	NATS   string `json:"nats" name:"nats" placeholder:"URL" group:"Outside NATS server" help:"Use this NATS server, or these with commas between, instead of the embedded one."`
	Access `embed:"" group:"Outside NATS server"`
	// Replicas applies when a stream is made; change an existing one with "nats stream edit".
	Replicas int `json:"replicas" placeholder:"N" group:"Outside NATS server" help:"Copies of each stream. Default: 3 on a cluster, else 1."`
	// Lease applies when the bucket of leases is made, so that all daemons agree on it.
	Lease Duration `json:"lease" placeholder:"D" group:"Outside NATS server" help:"How long a silent leader keeps its schedules. Default: 3s."`
	// LeaveLeaders is for a cluster whose operator places the streams' leaders.
	LeaveLeaders bool `json:"leave_leaders" group:"Outside NATS server" help:"Do not move the streams' leaders onto one server of the cluster."`

	HTTP      string   `json:"http" name:"http" placeholder:"HOST:PORT" group:"HTTP" help:"Address of the page, the HTTP API and the metrics, or \"off\". Default: 127.0.0.1:8080, or a free port if that is busy."`
	HTTPCert  string   `json:"http_cert" name:"http-cert" placeholder:"FILE" group:"HTTP" help:"Its TLS certificate."`
	HTTPKey   string   `json:"http_key" name:"http-key" placeholder:"FILE" group:"HTTP" help:"The key of that certificate."`
	HTTPToken string   `json:"http_token" name:"http-token" placeholder:"TOKEN" group:"HTTP" help:"Token that its clients must give."`
	HTTPHosts []string `json:"http_hosts" name:"http-hosts" placeholder:"HOST" group:"HTTP" help:"Host names by which it may be reached, besides localhost and its own address."`

	Insecure bool `json:"insecure" help:"Allow listening beyond loopback without a token."`

	Budget         Duration `json:"budget" placeholder:"D" group:"Search" help:"Time to spend on each repair. Default: an effort that grows with the damage."`
	Seed           uint64   `json:"seed" placeholder:"N" group:"Search" help:"Seed of the search. Default: 0."`
	OptimizeCron   string   `json:"optimize_cron" placeholder:"SPEC" group:"Search" help:"When to re-optimise wall-clock schedules: five cron fields, six with seconds, \"@every 1h\" or \"off\". Default: */15 * * * *."`
	OptimizeBudget Duration `json:"optimize_budget" placeholder:"D" group:"Search" help:"How long a re-optimisation searches, unless its event says. Default: 10s."`
	Workers        int      `json:"workers" placeholder:"N" group:"Search" help:"Threads for re-optimisation, shared by all schedules. Default: one a core."`
	WhatIfs        int      `json:"whatifs" name:"whatifs" placeholder:"N" group:"Search" help:"What-if calls in hand at once; more are refused. Default: 8."`

	KeepJobs      Duration `json:"keep_jobs" placeholder:"D" group:"Retention" help:"How long wall-clock schedules keep jobs and outages that are over; 0 is for ever. Default: 30d."`
	KeepHistory   Duration `json:"keep_history" placeholder:"D" group:"Retention" help:"How long updates and the ids of applied events are kept; 0 is for ever. Default: 30d."`
	KeepRevisions int      `json:"keep_revisions" placeholder:"N" group:"Retention" help:"The most updates kept of a schedule. Default: 50000."`
	KeepEvents    int      `json:"keep_events" placeholder:"N" group:"Retention" help:"The most events remembered of a schedule: their ids, and the updates that answered them. Default: 250000."`
	StreamMiB     int64    `json:"stream_mib" name:"stream-mib" placeholder:"N" group:"Retention" help:"Size limit of each stream when it is made, in MiB; 0 is none. Default: 2048."`

	LogLevel  string `json:"log_level" placeholder:"LEVEL" group:"Logs" help:"One of debug, info, warn and error. Default: info."`
	LogFormat string `json:"log_format" placeholder:"FORMAT" group:"Logs" help:"Either text, which is coloured on a terminal, or json. Default: text."`
}

// Access is how a daemon or a command proves itself to a NATS server, and the server to it.
// A user and password go in the URL.
type Access struct {
	Creds string `json:"nats_creds" name:"nats-creds" placeholder:"FILE" help:"NATS credentials file."`
	NKey  string `json:"nats_nkey" name:"nats-nkey" placeholder:"FILE" help:"File with an nkey seed."`
	Token string `json:"nats_token" name:"nats-token" placeholder:"TOKEN" help:"NATS token."`
	CA    string `json:"nats_ca" name:"nats-ca" placeholder:"FILE" help:"Certificates of the authorities that the NATS server's must come from."`
	Cert  string `json:"nats_cert" name:"nats-cert" placeholder:"FILE" help:"TLS client certificate."`
	Key   string `json:"nats_key" name:"nats-key" placeholder:"FILE" help:"The key of that certificate."`
}

// Scope is where on a NATS account a daemon and its clients meet.
type Scope struct {
	Namespace string `json:"namespace" name:"namespace" placeholder:"NAME" help:"Keeps this installation apart from others on the NATS account. Default: none."`
	Domain    string `json:"nats_domain" name:"nats-domain" placeholder:"NAME" help:"JetStream domain, such as that of a leaf node's hub."`
}

// Off is the value of HTTP or OptimizeCron that turns it off.
const Off = "off"

// Default returns the default settings. Those that depend on others, such as Listen, are left empty.
func Default() Config {
	const day = Duration(24 * time.Hour)
	return Config{
		Data:           "reslot-data",
		Lease:          Duration(3 * time.Second),
		OptimizeCron:   "*/15 * * * *",
		OptimizeBudget: Duration(10 * time.Second),
		Workers:        runtime.GOMAXPROCS(0),
		WhatIfs:        8,
		KeepJobs:       30 * day,
		KeepHistory:    30 * day,
		KeepRevisions:  50_000,
		KeepEvents:     250_000,
		StreamMiB:      2048,
		LogLevel:       "info",
		LogFormat:      "text",
	}
}
