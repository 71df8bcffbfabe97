# Twelve hours of a ground network: four antennas, and three made-up satellites of three customers.
# Pictures fill a satellite's recorder, and a downlink during a pass empties it.
#
#   reslot solve configs/examples/groundstation.yaml --output table
#   reslot replay configs/examples/groundstation.yaml configs/examples/groundstation.events.jsonl

name: groundstation
start: 2027-03-01T06:00:00Z
end: 2027-03-01T18:00:00Z
clock: manual # time moves with the events, so this day can be played at any time
notice: 5m    # time to send a station its pointing
freeze: 30m

owners: # of antenna time
  - {id: mapping, quota: 36m} # its contract pays for six downlinks
  - {id: weather}
  - {id: university, floor: 12m} # its work is worth least, but it is promised three contacts

resources:
  - id: svalbard
    site: {lat: 78.23, lon: 15.41, elevation: 460}
  - id: inuvik
    site: {lat: 68.32, lon: -133.55, elevation: 100, max_altitude: 85} # the mount cannot follow a pass overhead
  - id: troll
    site: {lat: -72.01, lon: 2.53, elevation: 1300, horizon: [[0, 3], [150, 6], [190, 16], [240, 6]]} # a ridge to the south
  - id: weilheim
    site: {lat: 47.88, lon: 11.08, elevation: 610}

  # A satellite does one thing at a time. Recorders count gigabytes.
  - id: heron
  - {id: heron-recorder, stock: {level: 60, max: 100}}
  - id: petrel
  - {id: petrel-recorder, stock: {level: 20, max: 60}}
  - id: wren

jobs:
  # Heron maps. Each picture has one moment, and needs room on the recorder by then.
  - {id: nile-delta, priority: 6, duration: 4m, needs: [heron], gives: {heron-recorder: 40}, windows: [[2027-03-01T07:50:00Z, 2027-03-01T07:56:00Z]]}
  - {id: alps, priority: 5, duration: 4m, needs: [heron], gives: {heron-recorder: 40}, windows: [[2027-03-01T09:22:00Z, 2027-03-01T09:28:00Z]]}
  - {id: sahel, priority: 4, duration: 4m, needs: [heron], gives: {heron-recorder: 40}, windows: [[2027-03-01T11:05:00Z, 2027-03-01T11:11:00Z]]}
  - {id: amazon, priority: 8, duration: 4m, needs: [heron], gives: {heron-recorder: 40}, windows: [[2027-03-01T14:20:00Z, 2027-03-01T14:26:00Z]]}
  - {id: andes, priority: 5, duration: 4m, needs: [heron], gives: {heron-recorder: 40}, windows: [[2027-03-01T15:58:00Z, 2027-03-01T16:04:00Z]]}
  - {id: prairies, priority: 4, duration: 4m, needs: [heron], gives: {heron-recorder: 40}, windows: [[2027-03-01T17:12:00Z, 2027-03-01T17:18:00Z]]}
  - &heron-downlink
    id: heron-down-1
    owner: mapping
    priority: 3
    duration: 6m
    setup: 2m
    needs: [heron, &antenna {any: [svalbard, inuvik, troll, weilheim]}]
    takes: {heron-recorder: 40}
    target:
      tle:
        - "1 99901U 27001A   27059.50000000  .00001000  00000-0  50000-4 0  9996"
        - "2 99901  97.6000 135.0000 0001200  80.0000 280.0000 15.05000000  1004"
  - {<<: *heron-downlink, id: heron-down-2}
  - {<<: *heron-downlink, id: heron-down-3}
  - {<<: *heron-downlink, id: heron-down-4}
  - {<<: *heron-downlink, id: heron-down-5}
  - {<<: *heron-downlink, id: heron-down-6}

  # Petrel sounds the air all day, and its data must come down soon.
  - {id: sounding-1, priority: 7, duration: 4m, needs: [petrel], gives: {petrel-recorder: 30}, windows: [[2027-03-01T07:00:00Z, 2027-03-01T07:20:00Z]]}
  - {id: sounding-2, priority: 7, duration: 4m, needs: [petrel], gives: {petrel-recorder: 30}, windows: [[2027-03-01T09:30:00Z, 2027-03-01T09:50:00Z]]}
  - {id: sounding-3, priority: 7, duration: 4m, needs: [petrel], gives: {petrel-recorder: 30}, windows: [[2027-03-01T12:00:00Z, 2027-03-01T13:00:00Z]]}
  - {id: sounding-4, priority: 7, duration: 4m, needs: [petrel], gives: {petrel-recorder: 30}, windows: [[2027-03-01T14:30:00Z, 2027-03-01T14:50:00Z]]}
  - &petrel-downlink
    id: petrel-down-1
    owner: weather
    priority: 7
    duration: 7m
    min_duration: 5m
    setup: 2m
    needs: [petrel, *antenna]
    takes: {petrel-recorder: 30}
    after: [{job: sounding-1, max_gap: 2h}]
    target:
      tle:
        - "1 99902U 27001A   27059.50000000  .00001000  00000-0  50000-4 0  9997"
        - "2 99902  98.2000  66.0000 0001100  90.0000  20.0000 14.57000000  1003"
  - {<<: *petrel-downlink, id: petrel-down-2, after: [{job: sounding-2, max_gap: 2h}]}
  - {<<: *petrel-downlink, id: petrel-down-3, after: [{job: sounding-3, max_gap: 2h}]}
  - {<<: *petrel-downlink, id: petrel-down-4, after: [{job: sounding-4, max_gap: 2h}]}
  - {<<: *petrel-downlink, id: petrel-spare, priority: 1, after: []} # it waits until there is data for it

  # Wren's orbit stays out of sight of the polar stations.
  - id: wren-contact
    owner: university
    duration: 4m
    setup: 2m
    needs: [wren, *antenna]
    cadence: {visits: 4, min_gap: 1h}
    target:
      tle:
        - "1 99903U 27001A   27059.50000000  .00001000  00000-0  50000-4 0  9998"
        - "2 99903  51.6000 300.0000 0004000  40.0000 150.0000 15.45000000  1007"
