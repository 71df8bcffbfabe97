package configs

import (
	"errors"
	"fmt"
	"net"
	"net/netip"
	"slices"
	"strconv"
	"strings"
	"time"

	"reslot/internal/calendar"
	"reslot/internal/limits"
	"reslot/internal/wire"
)

var (
	logLevels  = []string{"debug", "info", "warn", "error"}
	logFormats = []string{"text", "json"}
)

// Check returns every fault in the settings, each with its key.
func (c *Config) Check() error {
	faults := []error{
		require(c.Data != "", "data", "name a folder"),
		require(c.Listen == "" || c.NATS == "", "listen, nats", "choose the embedded server or an outside one, not both"),
		require(c.NATS != "" || c.Replicas <= 1, "replicas", "the embedded server holds one copy; use nats with a cluster"),
		require(c.NATS != "" || c.Token == "" || c.ListenToken != "", "nats_token",
			"this is for an outside server; to protect the embedded one, set listen_token"),
		require((c.ListenCert == "") == (c.ListenKey == ""), "listen_cert, listen_key", "give both or neither"),
		require((c.HTTPCert == "") == (c.HTTPKey == ""), "http_cert, http_key", "give both or neither"),
		require((c.Cert == "") == (c.Key == ""), "nats_cert, nats_key", "give both or neither"),
		checkFile("listen_cert", c.ListenCert), checkFile("listen_key", c.ListenKey),
		checkFile("http_cert", c.HTTPCert), checkFile("http_key", c.HTTPKey), c.CheckFiles(),
		c.checkAddress("listen", c.Listen, c.ListenToken),
		between("replicas", c.Replicas, 0, 5),
		between("lease", c.Lease, Duration(500*time.Millisecond), Duration(time.Hour)),
		between("budget", c.Budget, 0, Duration(limits.Budget)),
		between("optimize_budget", c.OptimizeBudget, Duration(time.Millisecond), Duration(limits.Budget)),
		between("workers", c.Workers, 1, 1024),
		between("whatifs", c.WhatIfs, 1, 128),
		between("keep_revisions", c.KeepRevisions, 1, 1_000_000_000),
		between("keep_events", c.KeepEvents, 1, 100_000_000),
		between("stream_mib", c.StreamMiB, 0, 1<<30),
		require(c.KeepJobs >= 0 && c.KeepHistory >= 0, "keep_jobs, keep_history", "must not be negative"),
		require(slices.Contains(logLevels, strings.ToLower(c.LogLevel)), "log_level", "%q is none of debug, info, warn and error", c.LogLevel),
		require(slices.Contains(logFormats, strings.ToLower(c.LogFormat)), "log_format", "%q is neither text nor json", c.LogFormat),
	}
	for key, err := range map[string]error{"namespace": wire.CheckNamespace(c.Namespace), "nats_domain": wire.CheckDomain(c.Domain)} {
		faults = append(faults, require(err == nil, key, "%v", err))
	}
	if c.HTTP != Off {
		faults = append(faults, c.checkAddress("http", c.HTTP, c.HTTPToken))
	}
	if c.OptimizeCron != Off {
		_, err := calendar.Parse(c.OptimizeCron)
		faults = append(faults, require(err == nil, "optimize_cron", "%v", err))
	}
	return errors.Join(faults...)
}

func require(holds bool, key, format string, args ...any) error {
	if holds {
		return nil
	}
	return fmt.Errorf("%s: %s", key, fmt.Sprintf(format, args...))
}

func between[T ~int | ~int64](key string, value, least, most T) error {
	return require(least <= value && value <= most, key, "%v is not between %v and %v", value, least, most)
}

func (c *Config) checkAddress(key, address, token string) error {
	if address == "" {
		return nil
	}
	host, port, err := net.SplitHostPort(address)
	if err == nil {
		_, err = strconv.ParseUint(port, 10, 16)
	}
	if err != nil {
		return fmt.Errorf("%s: expected HOST:PORT, such as 127.0.0.1:7000", key)
	}
	ip, _ := netip.ParseAddr(host)
	return require(host == "localhost" || ip.IsLoopback() || token != "" || c.Insecure, key,
		"%s reaches beyond loopback; set %s_token, or pass --insecure to let anyone there change the schedules", address, key)
}
