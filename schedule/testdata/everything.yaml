# Uses every field of a problem file.
name: everything
start: "2027-01-04T00:00:00Z"
end: "2027-01-11T00:00:00Z"
clock: manual
now: "2027-01-04T01:00:00Z"
notice: 1m
freeze: 1h
slack: 30
grace: 10m
timezone: Pacific/Honolulu
owners: [{id: stars, quota: 9h, floor: 10m}]
weights: {move: 100, shift: 1, late: 2, makespan: 0, penalty: 3, lost: 5000}
resources:
  - id: north
    site: {lat: 19.826, lon: -155.4747, elevation: 4145, horizon: [[0, 5], [180, 9.5]], max_altitude: 89, max_hour_angle: 6}
    slew: {rate: 1.5, settle: 20}
    changeover: {default: 5m, matrix: {imaging: {spectra: 10m}}}
  - id: south
    windows: [["2027-01-04T00:00:00Z", "2027-01-08T00:00:00Z"]]
    outages: [{id: mirror, start: "2027-01-05T00:00:00Z", end: "2027-01-06T00:00:00Z"}]
  - id: power
    capacity: 500
    outages: [{start: "2027-01-09T00:00:00Z", amount: 100, expected: 1h}]
  - {id: closed, windows: []}
  - {id: desk, hours: "Mon-Fri 08:00-12:00, 13:00-17:00", closed: ["2027-01-06"]}
  - id: disk
    stock: {level: 1, max: 9, deliveries: [{id: e3, at: "2027-01-05T00:00:00Z", amount: 2, counted: true}]}
jobs:
  - id: flats
    duration: 10m
    needs: [south]
    family: imaging
    group: andromeda
    pin: {start: "2027-01-04T00:30:00Z", resources: [south]}
  - id: m31
    priority: 5
    duration: PT20M
    min_duration: 15m
    setup: 2m
    teardown: 60
    penalty: 1
    needs: [{any: [north, south]}, {resource: power, amount: 300}]
    windows:
      - ["2027-01-04T04:00:00Z", "2027-01-05T13:00:00Z"]
      - {start: "2027-01-06T00:00:00Z", penalty: 7}
    modes:
      - {}
      - {duration: 40m, min_duration: 30m, setup: 0, teardown: 0, penalty: 9, needs: [], windows: []}
    due: "2027-01-06T00:00:00Z"
    after: [{job: flats, min_gap: 1h, max_gap: 2d, from: start, lapse: true}]
    group: andromeda
    preempts: true
    family: spectra
    target: {ra: "00:42:44.3", dec: "+41:16:09"}
    sky: {min_altitude: 25, max_airmass: 2.2, max_sun_altitude: -15, min_moon_distance: 40, airmass_penalty: 100}
    labels: {programme: Étoiles}
  - id: nova
    duration: 5m
    target: {ra: 83.6, dec: 22}
    after: [flats]
    cadence: {visits: 2, min_gap: 1d, max_gap: 3d, from: start, lapse: false}
  - {id: report, duration: 5h, needs: [desk], pause: true, owner: stars, takes: {disk: 1}, gives: {disk: 2}}
  - id: comet
    duration: 2h
    asap: true
    split: {min: 30m, pieces: 3}
    target: {ephemeris: [["2027-01-04T00:00:00Z", 10, 20], ["2027-01-05T00:00:00Z", "00:44:00", 21]]}
    sky:
      min_sun_altitude: -30
      min_sun_distance: 20
      max_moon_illumination: 0.5
      phase: {epoch: "2027-01-01T00:00:00Z", period: 86164.1, from: 0.9, to: 0.4}
  - id: pass
    duration: 1m
    target:
      tle:
        - "1 99901U 27001A   27004.50000000  .00001000  00000-0  10000-3 0  9991"
        - "2 99901  51.6400 120.0000 0004000  80.0000 280.0000 15.50000000  1003"
placements:
  flats: {start: "2027-01-04T00:30:00Z", end: "2027-01-04T00:41:00Z", resources: [south], state: finished}
  m31: {start: "2027-01-04T06:00:00Z", end: "2027-01-04T06:20:00Z", resources: [north, power], mode: 0}
  report:
    start: "2027-01-04T18:00:00Z"
    end: "2027-01-05T00:00:00Z"
    resources: [desk]
    pieces:
      - {start: "2027-01-04T18:00:00Z", end: "2027-01-04T22:00:00Z", resources: [desk]}
      - {start: "2027-01-04T23:00:00Z", end: "2027-01-05T00:00:00Z", resources: [desk]}
revision: 3
score: {lost: 4, cost: 20033, unscheduled: 4, moved: 0, shift: 0, late: 0, makespan: 86400, penalty: 11}
reasons: {"nova#1": no room}
