version: "2"

linters:
  default: standard # errcheck, govet, ineffassign, staticcheck, unused
  enable:
    - bidichk
    - bodyclose
    - copyloopvar
    - depguard
    - durationcheck
    - errname
    - errorlint
    - gocheckcompilerdirectives
    - gocognit
    - gocritic
    - intrange
    - modernize
    - nilnesserr
    - nolintlint
    - nosprintfhostport
    - predeclared
    - reassign
    - revive
    - sloglint
    - thelper
    - unconvert
    - unparam
    - usestdlibvars
    - usetesting
    - wastedassign
  settings:
    depguard:
      rules: # each package of the engine imports only those before it
        leaves:
          files: ["**/repair/internal/{basic,chance,timeline,pack,shop}/*.go", "!$test"]
          list-mode: strict
          allow: [$gostd, reslot/repair/internal/basic, reslot/repair/internal/chance]
        model:
          files: ["**/repair/internal/model/*.go", "!$test"]
          deny:
            - pkg: reslot/repair/internal/board
            - pkg: reslot/repair/internal/place
            - pkg: reslot/repair/internal/bound
            - pkg: reslot/repair/internal/dispatch
            - pkg: reslot/repair/internal/eject
            - pkg: reslot/repair/internal/search
            - pkg: reslot/repair/internal/reopt
            - pkg: reslot/repair/internal/local
            - pkg: reslot/repair/internal/explain
        board:
          files: ["**/repair/internal/board/*.go", "!$test"]
          deny:
            - pkg: reslot/repair/internal/place
            - pkg: reslot/repair/internal/bound
            - pkg: reslot/repair/internal/dispatch
            - pkg: reslot/repair/internal/eject
            - pkg: reslot/repair/internal/search
            - pkg: reslot/repair/internal/reopt
            - pkg: reslot/repair/internal/local
            - pkg: reslot/repair/internal/explain
        place:
          files: ["**/repair/internal/place/*.go", "!$test"]
          deny:
            - pkg: reslot/repair/internal/bound
            - pkg: reslot/repair/internal/dispatch
            - pkg: reslot/repair/internal/eject
            - pkg: reslot/repair/internal/search
            - pkg: reslot/repair/internal/reopt
            - pkg: reslot/repair/internal/local
            - pkg: reslot/repair/internal/explain
        dispatch:
          files: ["**/repair/internal/{bound,dispatch,eject}/*.go", "!$test"]
          deny:
            - pkg: reslot/repair/internal/search
            - pkg: reslot/repair/internal/reopt
            - pkg: reslot/repair/internal/local
            - pkg: reslot/repair/internal/explain
        search:
          files: ["**/repair/internal/search/*.go", "!$test"]
          deny:
            - pkg: reslot/repair/internal/reopt
            - pkg: reslot/repair/internal/local
            - pkg: reslot/repair/internal/explain
        exact:
          files: ["**/repair/internal/exact/*.go", "!$test"]
          deny:
            - pkg: reslot/repair/internal/reopt
            - pkg: reslot/repair/internal/local
            - pkg: reslot/repair/internal/explain
        reopt:
          files: ["**/repair/internal/reopt/*.go", "!$test"]
          deny:
            - pkg: reslot/repair/internal/local
            - pkg: reslot/repair/internal/explain
        local:
          files: ["**/repair/internal/local/*.go", "!$test"]
          deny:
            - pkg: reslot/repair/internal/explain
        memory:
          files: ["**/repair/internal/{outage,history}/*.go", "!$test"]
          list-mode: strict
          allow:
            - $gostd
            - github.com/go-json-experiment/json
            - reslot/schedule
            - reslot/repair/internal/basic
            - reslot/repair/internal/outage
            - reslot/repair/internal/timeline
        fact:
          files: ["**/repair/internal/{fact,lookup}/*.go", "!$test"]
          list-mode: strict
          allow:
            - $gostd
            - reslot/schedule
            - reslot/internal
            - reslot/repair/internal/basic
            - reslot/repair/internal/board
            - reslot/repair/internal/model
            - reslot/repair/internal/timeline
        review:
          files: ["**/repair/internal/review/*.go", "!$test"]
          deny:
            - pkg: reslot/repair/internal/explain
        explain:
          files: ["**/repair/internal/explain/*.go", "!$test"]
          deny:
            - pkg: reslot/repair/internal/bound
            - pkg: reslot/repair/internal/dispatch
            - pkg: reslot/repair/internal/eject
            - pkg: reslot/repair/internal/search
            - pkg: reslot/repair/internal/reopt
            - pkg: reslot/repair/internal/local
    gocognit:
      min-complexity: 30
    nolintlint:
      require-explanation: true
      require-specific: true
    sloglint:
      static-msg: true # users' text goes in attributes, where it is cleaned
  exclusions:
    presets:
      - std-error-handling # Close, Flush, printing and os.Remove

formatters:
  enable:
    - gofmt
    - goimports
  settings:
    goimports:
      local-prefixes:
        - reslot

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
