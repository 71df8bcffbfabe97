# Berlin's clocks go forward on Sunday 28 March. Monday 06:00 UTC is then 08:00.
name: week
start: 2027-03-26T00:00:00Z
end: 2027-03-31T00:00:00Z
clock: manual
timezone: Europe/Berlin
owners:
  - {id: acme, floor: 20h}
  - {id: bolt, quota: 10h}
resources:
  - {id: press, hours: Mon-Fri 08:00-16:00}
  - {id: oven}
  - {id: steel, stock: {level: 10, max: 10}}
  - {id: dome, site: {lat: 19.826, lon: -155.4747, elevation: 4145}}
jobs:
  - {id: frame, owner: acme, duration: 12h, pause: true, needs: [press], takes: {steel: 8}, labels: {part: chassis}}
  - {id: bake, owner: bolt, duration: 6h, needs: [oven], after: [frame]}
  - {id: cure, owner: bolt, duration: 4h, needs: [oven]}
  - {id: arcturus, duration: 1h, needs: [dome], target: {ra: 213.915, dec: 19.182}, sky: {min_altitude: 40}}
placements:
  frame:
    start: 2027-03-26T07:00:00Z
    end: 2027-03-29T10:00:00Z
    resources: [press]
    pieces:
      - {start: 2027-03-26T07:00:00Z, end: 2027-03-26T15:00:00Z, resources: [press]}
      - {start: 2027-03-29T06:00:00Z, end: 2027-03-29T10:00:00Z, resources: [press]}
  bake: {start: 2027-03-29T12:00:00Z, end: 2027-03-29T18:00:00Z, resources: [oven]}
  cure: {start: 2027-03-27T12:00:00Z, end: 2027-03-27T16:00:00Z, resources: [oven]}
  arcturus: {start: 2027-03-27T12:00:00Z, end: 2027-03-27T13:00:00Z, resources: [dome]}
