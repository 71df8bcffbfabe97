openapi: 3.1.0
info:
  title: reslot
  version: "1"
  description: >-
    Load and read schedules, send them events and follow their updates. Any daemon of a cluster answers for any
    schedule. A daemon that has no http_token asks for none.
servers:
  - url: .
security:
  - token: []
  - {}

paths:
  /v1/schedules:
    get:
      operationId: listSchedules
      summary: The status of every schedule, by name
      responses:
        "200":
          description: The statuses.
          content:
            application/json:
              schema: {type: array, items: {$ref: "#/components/schemas/Status"}}
        default: {$ref: "#/components/responses/Refusal"}

  /v1/schedules/{name}:
    parameters: [{$ref: "#/components/parameters/name"}]
    get:
      operationId: getStatus
      summary: A schedule in brief
      responses:
        "200":
          description: The status.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Status"}
        default: {$ref: "#/components/responses/Refusal"}
    put:
      operationId: loadSchedule
      summary: Load a file as this schedule, or merge it in
      description: >-
        The file is in any format that "reslot load" reads, and the parameters are that command's flags. Loading over a
        schedule is a repair, so placements that still hold stay. An unknown parameter is refused.
      parameters:
        - {name: dry_run, in: query, description: Only tell what would change., schema: {type: boolean}}
        - {name: merge, in: query, description: Keep the jobs and resources that the file lacks., schema: {type: boolean}}
        - {name: format, in: query, description: "Default: told by the content.", schema: {type: string}}
        - {name: encoding, in: query, description: Of text that is not UTF-8 or UTF-16., schema: {type: string}}
        - {name: timezone, in: query, description: The IANA zone of times that name none., schema: {type: string}}
        - {name: map, in: query, description: "FIELD=COLUMN, or a formula.", schema: {type: array, items: {type: string}}}
        - {name: set, in: query, description: "FIELD=VALUE, for rows that have none.", schema: {type: array, items: {type: string}}}
        - {name: site, in: query, description: "LAT,LON or LAT,LON,METRES.", schema: {type: string}}
        - {name: hours, in: query, description: When a table's resources are open., schema: {type: string}}
        - {name: start, in: query, description: "When a table's schedule begins, or now.", schema: {type: string}}
        - {name: end, in: query, description: When it ends., schema: {type: string}}
        - {name: sheet, in: query, description: The workbook's sheet of jobs., schema: {type: string}}
        - {name: dates, in: query, schema: {enum: [dmy, mdy, ymd]}}
        - {name: decimal, in: query, schema: {enum: [point, comma]}}
      requestBody:
        required: true
        description: At most 128 MiB.
        content:
          application/json:
            schema: {$ref: "schemas/problem.json"}
          multipart/form-data:
            schema:
              type: object
              required: [file]
              properties:
                file: {contentMediaType: application/octet-stream}
                resources: {contentMediaType: application/octet-stream, description: A table of the resources.}
          "*/*": {}
      responses:
        "200":
          description: The load's revision, or the one that it would make.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Loaded"}
        default: {$ref: "#/components/responses/Refusal"}

  /v1/schedules/{name}/calendar.ics:
    parameters: [{$ref: "#/components/parameters/name"}]
    get:
      operationId: getCalendar
      summary: One resource's jobs, for a calendar program
      description: A job keeps its UID, and its SEQUENCE is the revision, so it rises whenever the job moves.
      parameters:
        - {name: resource, in: query, required: true, description: The resource's id., schema: {type: string}}
        - {name: key, in: query, description: "Stands in for the token, for this feed alone. The page gives it.", schema: {type: string}}
      responses:
        "200":
          description: An iCalendar file.
          content:
            text/calendar:
              schema: {type: string}
        default: {$ref: "#/components/responses/Refusal"}

  /v1/schedules/{name}/snapshot:
    parameters: [{$ref: "#/components/parameters/name"}]
    get:
      operationId: getSnapshot
      summary: The schedule now
      responses:
        "200":
          description: A problem file with placements, now, revision, score, and reasons for the unscheduled jobs.
          content:
            application/json:
              schema: {$ref: "schemas/problem.json"}
        default: {$ref: "#/components/responses/Refusal"}

  /v1/schedules/{name}/resources:
    parameters: [{$ref: "#/components/parameters/name"}]
    get:
      operationId: getResources
      summary: The resources, with their outages
      responses:
        "200":
          description: The resources.
          content:
            application/json:
              schema: {type: array, items: {$ref: "schemas/problem.json#/$defs/resource"}}
        default: {$ref: "#/components/responses/Refusal"}

  /v1/schedules/{name}/explain:
    parameters: [{$ref: "#/components/parameters/name"}]
    get:
      operationId: explainJob
      summary: Why a job is where it is, or nowhere
      parameters:
        - {name: job, in: query, required: true, description: The job's id., schema: {type: string}}
      responses:
        "200":
          description: The explanation.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Explanation"}
        default: {$ref: "#/components/responses/Refusal"}

  /v1/schedules/{name}/history:
    parameters: [{$ref: "#/components/parameters/name"}]
    get:
      operationId: getHistory
      summary: The latest revisions, oldest first
      parameters:
        - {name: job, in: query, description: Keeps only this job's changes., schema: {type: string}}
        - {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 10000, default: 100}}
      responses:
        "200":
          description: The revisions.
          content:
            application/json:
              schema: {type: array, items: {$ref: "#/components/schemas/Revision"}}
        default: {$ref: "#/components/responses/Refusal"}

  /v1/schedules/{name}/updates:
    parameters: [{$ref: "#/components/parameters/name"}]
    get:
      operationId: followUpdates
      summary: Updates, as server-sent events
      description: >-
        Each message has a whole update (schemas/update.json) as its data, and the revision as its id.
        If the next revision is no longer kept, or the schedule is restored or deleted, an event named
        "reset" says so, and the stream goes on: take a snapshot, and skip the updates up to its revision.
        After a deletion, an id is the revision, a dot and the number of deletions.
      parameters:
        - {name: from, in: query, description: "The first revision wanted. Default: the next.", schema: {type: integer, minimum: 1}}
        - {name: Last-Event-ID, in: header, description: The id of the last event seen. It outranks from., schema: {type: string, pattern: '^\d+(\.\d+)?$'}}
      responses:
        "200":
          description: A stream that does not end.
          content:
            text/event-stream:
              schema: {type: string}
        default: {$ref: "#/components/responses/Refusal"}

  /v1/schedules/{name}/events:
    parameters: [{$ref: "#/components/parameters/name"}]
    post:
      operationId: sendEvents
      summary: Send events, and wait for their answers
      requestBody: {$ref: "#/components/requestBodies/Events"}
      responses:
        "200":
          description: Each event was applied, or had been before.
          content:
            application/json:
              schema:
                type: object
                required: [events]
                properties:
                  events: {type: array, items: {$ref: "#/components/schemas/Receipt"}}
        "422":
          description: Some event was rejected. The others stand; "events" answers them all.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Refusal"}
        default: {$ref: "#/components/responses/Refusal"}

  /v1/schedules/{name}/whatif:
    parameters: [{$ref: "#/components/parameters/name"}]
    post:
      operationId: tryEvents
      summary: What events would change, if sent together
      requestBody: {$ref: "#/components/requestBodies/Events"}
      responses:
        "200":
          description: The update that they would cause. Nothing is stored or published.
          content:
            application/json:
              schema: {$ref: "schemas/update.json"}
        default: {$ref: "#/components/responses/Refusal"}

  /metrics:
    get:
      operationId: getMetrics
      summary: This daemon's metrics, for Prometheus
      responses:
        "200": {$ref: "#/components/responses/Text"}
        default: {$ref: "#/components/responses/Refusal"}

  /healthz:
    get:
      operationId: getHealth
      summary: Fails only for what a restart would cure
      security: []
      responses:
        "200": {$ref: "#/components/responses/Text"}
        "503": {$ref: "#/components/responses/Text"}

  /readyz:
    get:
      operationId: getReadiness
      summary: Whether this daemon can serve now
      security: []
      responses:
        "200": {$ref: "#/components/responses/Text"}
        "503": {$ref: "#/components/responses/Text"}

  /openapi.yaml:
    get:
      operationId: getOpenAPI
      summary: This file
      security: []
      responses:
        "200":
          description: The file.
          content:
            application/yaml: {}

  /schemas/{file}:
    get:
      operationId: getSchema
      summary: A JSON Schema that this file refers to
      security: []
      parameters:
        - {name: file, in: path, required: true, schema: {enum: [problem.json, event.json, update.json]}}
      responses:
        "200":
          description: The schema.
          content:
            application/schema+json: {}
        "404": {$ref: "#/components/responses/Refusal"}

components:
  securitySchemes:
    token: {type: http, scheme: bearer, description: The daemon's http_token.}

  parameters:
    name: {name: name, in: path, required: true, description: The schedule's name., schema: {type: string, pattern: "^[A-Za-z0-9_-]+$"}}

  requestBodies:
    Events:
      required: true
      description: At most 16 MiB and 10,000 events. A CloudEvent in binary mode is taken too.
      content:
        application/json:
          schema:
            oneOf:
              - {$ref: "schemas/event.json"}
              - {type: array, items: {$ref: "schemas/event.json"}}
        application/jsonl:
          schema: {type: string, description: One event a line.}
        application/cloudevents+json:
          schema: {$ref: "#/components/schemas/CloudEvent"}
        application/cloudevents-batch+json:
          schema: {type: array, items: {$ref: "#/components/schemas/CloudEvent"}}

  responses:
    Refusal:
      description: Why the request was not served.
      content:
        application/json:
          schema: {$ref: "#/components/schemas/Refusal"}
    Text:
      description: Plain text.
      content:
        text/plain:
          schema: {type: string}

  schemas:
    Instant: {$ref: "schemas/problem.json#/$defs/instant"}

    CloudEvent:
      type: object
      required: [specversion, id, type]
      properties:
        specversion: {const: "1.0"}
        id: {type: string}
        type: {type: string, description: "An event's type, with or without a prefix."}
        data: {type: object, description: The event's other fields.}

    Refusal:
      type: object
      required: [code, error]
      properties:
        code: {enum: [refused, unauthorized, forbidden, no_schedule, no_job, no_route, wrong_method, too_large, rejected, busy, unavailable, timeout]}
        error: {type: string}
        events: {type: array, items: {$ref: "#/components/schemas/Receipt"}, description: The answers that did come.}
        columns: {$ref: "#/components/schemas/Columns"}
        notes: {$ref: "#/components/schemas/Notes"}

    Columns:
      description: How each column of a table was read.
      type: array
      items:
        type: object
        required: [header]
        properties:
          file: {type: string}
          header: {type: string}
          field: {type: string, description: Empty for a label.}
          as: {type: string, description: "Its unit, zone or the like, in words."}

    Notes: {type: array, items: {type: string}, description: What was assumed of a file or passed over in it.}

    Loaded:
      description: An update. Only a dry run lists changes.
      allOf: [{$ref: "schemas/update.json"}]
      required: [read_jobs, changed]
      properties:
        read_jobs: {type: integer, description: The number of jobs in the file.}
        changed: {type: integer, description: The number of changes.}
        removed: {type: array, items: {type: string}, description: The jobs that the load removes.}
        warnings: {type: array, items: {type: string}, description: What is likely to be a mistake.}
        dry_run: {type: boolean}
        published: {type: string, format: date-time}
        columns: {$ref: "#/components/schemas/Columns"}
        notes: {$ref: "#/components/schemas/Notes"}

    Receipt:
      type: object
      required: [status, revision]
      properties:
        id: {type: string}
        status: {enum: [applied, duplicate, rejected]}
        error: {type: string}
        type: {type: string, description: Of an applied event.}
        summary: {type: string, description: "What it did, in words."}
        note: {type: string}
        withdrew: {type: string, description: The id of the event that it took back.}
        revision: {type: integer, description: Of the update that holds the answer.}

    Status:
      type: object
      required: [name, revision, jobs, score, backlog, optimizing]
      properties:
        name: {type: string}
        revision: {type: integer}
        now: {$ref: "#/components/schemas/Instant"}
        clock: {enum: [wall, manual]}
        jobs: {type: integer}
        score: {$ref: "schemas/problem.json#/$defs/score"}
        backlog: {type: integer, description: Events that wait for an answer.}
        optimizing: {type: boolean}
        leader: {type: string, description: The daemon that leads the schedule.}
        timezone: {type: string, description: "The problem's, if it has one."}
        deletions: {type: integer, description: How many earlier schedules of this name were deleted.}
        trouble: {type: string, description: "Why it is not being served, and what to do."}

    Revision:
      description: An update that has been published. A load's changes are left out, unless one job is asked about.
      allOf: [{$ref: "schemas/update.json"}]
      required: [published, changed]
      properties:
        published: {type: string, format: date-time}
        changed: {type: integer, description: The number of changes.}

    Explanation:
      type: object
      required: [job, placement, summary]
      properties:
        job: {$ref: "schemas/problem.json#/$defs/job"}
        placement: {oneOf: [{$ref: "schemas/problem.json#/$defs/placement"}, {type: "null"}]}
        summary: {type: string}
        last_change: {type: string, description: The reason published with its latest change.}
        obstacle:
          description: What keeps an unscheduled job out.
          enum: [never_visible, window_too_short, windows_passed, resource_closed, outage, blocked, link, group, stock, quota, not_worth_cost]
        blockers:
          type: array
          items:
            type: object
            required: [job, priority]
            properties: {job: {type: string}, priority: {type: integer}}
        remedy:
          type: object
          required: [summary]
          properties:
            summary: {type: string}
            events: {type: array, items: {$ref: "schemas/event.json"}}
        openings:
          description: Its windows, narrowed by the sky.
          type: array
          items:
            type: object
            required: [resources, start]
            properties:
              resources: {type: array, items: {type: string}}
              start: {$ref: "#/components/schemas/Instant"}
              end: {$ref: "#/components/schemas/Instant"}
              penalty: {type: integer}
