# Settings for "reslot serve --config reslot.yaml". Every line is optional, and the values that are set
# here are the defaults. RESLOT_* variables override this file, and flags override both.

data: reslot-data
# name: north-1                    # in statuses and logs; default: the host's name
# namespace: staging               # keeps installations on one NATS account apart

# The embedded NATS server. Beyond loopback it needs a token, or "insecure: true".
# listen: 127.0.0.1:4222
# listen_token: ...
# listen_cert: /etc/reslot/cert.pem
# listen_key: /etc/reslot/key.pem

# Or an outside server or cluster, with JetStream, version 2.9 or later.
# nats: nats://n1:4222,nats://n2:4222,nats://n3:4222
# nats_creds: /etc/reslot/daemon.creds
# nats_nkey: /etc/reslot/daemon.nk
# nats_token: ...
# nats_ca: /etc/reslot/ca.pem
# nats_cert: /etc/reslot/client.pem
# nats_key: /etc/reslot/client-key.pem
# nats_domain: hub                 # the JetStream domain, behind a leaf node
# replicas: 3                      # default: 3 on a cluster, else 1
lease: 3s                          # how long a silent leader keeps its schedules
leave_leaders: false               # true never moves the streams' leaders between servers

# The page, the HTTP API and the metrics. "off" turns them off.
# http: 127.0.0.1:8080             # default: that, or a free port if it is busy
# http_token: ...
# http_cert: /etc/reslot/cert.pem
# http_key: /etc/reslot/key.pem
# http_hosts: [reslot.example.org]

insecure: false

# Search.
# budget: 50ms                     # for each repair; default: an effort that grows with the damage
seed: 0
optimize_cron: "*/15 * * * *"      # or "CRON_TZ=Europe/Paris 0 3 * * *", "@every 1h", "off"
optimize_budget: 10s
# workers: 4                       # default: one a core
whatifs: 8

# Retention. A time of 0 is for ever.
keep_jobs: 30d                     # jobs and outages that are over, on a wall clock
keep_history: 30d                  # updates, and the ids of applied events
keep_revisions: 50000
keep_events: 250000                # their ids, and the updates that answered them
stream_mib: 2048

log_level: info                    # debug, info, warn or error
log_format: text                   # or json
