# Made up. The times, numbers and workings are not MÁV's.
# Even trains run towards Mezőtúr. Times of calls count from entering the site.
version: 1
made_up: true
trains:
  - line: IC
    first_number: 700
    number_step: 2
    length: 230
    speed: 120
    takes: 16m
    origin: szajol-right
    destination: mezotur-right
    enters: [{first: "05:08", last: "22:08", every: 1h}]
  - line: IC
    first_number: 701
    number_step: 2
    length: 230
    speed: 120
    takes: 16m
    origin: mezotur-left
    destination: szajol-left
    enters: [{first: "05:00", last: "22:00", every: 1h}]

  - line: S
    first_number: 7400
    number_step: 2
    length: 110
    speed: 120
    takes: 25m
    origin: szajol-right
    destination: mezotur-right
    calls:
      - {track: III, arrives: 4m30s, leaves: 5m30s}
      - {track: pusztapo/right, arrives: 11m, leaves: 11m30s}
      - {track: ketpo/halt-right, arrives: 14m, leaves: 14m30s}
      - {track: csugar/right, arrives: 18m30s, leaves: 19m}
    enters: [{first: "04:32", last: "23:32", every: 1h}]
  - line: S
    first_number: 7401
    number_step: 2
    length: 110
    speed: 120
    takes: 25m
    origin: mezotur-left
    destination: szajol-left
    calls:
      - {track: csugar/left, arrives: 5m, leaves: 5m30s}
      - {track: ketpo/halt-left, arrives: 9m30s, leaves: 10m}
      - {track: pusztapo/left, arrives: 12m30s, leaves: 13m}
      - {track: IV, arrives: 18m30s, leaves: 19m30s}
    enters: [{first: "04:18", last: "23:18", every: 1h}]

  # Each ends at Tiszatenyő, and starts back under the next number.
  - line: Martfű
    first_number: 37201
    number_step: 2
    length: 45
    pantographs: 0
    speed: 80
    takes: 31m
    origin: martfu
    destination: martfu
    calls: [{track: II, arrives: 10m, leaves: 21m, number_rises_by: 1}]
    enters: [{first: "04:23", last: "21:23", every: 1h}]

  # Freight that the IC overtakes at Tiszatenyő.
  - line: freight
    first_number: 45100
    number_step: 2
    length: 620
    speed: 80
    in_service: false
    takes: 34m
    origin: szajol-right
    destination: mezotur-right
    calls: [{track: I, arrives: 7m, leaves: 14m}]
    enters: [{first: "06:00", last: "22:00", every: 2h}]
  - line: freight
    first_number: 45101
    number_step: 2
    length: 650
    speed: 80
    in_service: false
    takes: 37m
    origin: mezotur-left
    destination: szajol-left
    calls: [{track: V, arrives: 20m, leaves: 29m}]
    enters: [{first: "05:46", last: "21:46", every: 2h}]

  # Freight that runs through.
  - line: freight
    first_number: 47200
    number_step: 2
    length: 740
    speed: 100
    in_service: false
    takes: 19m
    origin: szajol-right
    destination: mezotur-right
    enters:
      - {first: "00:20", last: "03:50", every: 30m}
      - {first: "05:20", last: "23:20", every: 2h}
  - line: freight
    first_number: 47201
    number_step: 2
    length: 700
    speed: 100
    in_service: false
    takes: 19m
    origin: mezotur-left
    destination: szajol-left
    enters:
      - {first: "00:05", last: "03:35", every: 30m}
      - {first: "04:30", last: "22:30", every: 2h}

  # Diesel freight between Szajol and Martfű.
  - line: freight
    first_number: 64300
    number_step: 2
    length: 320
    pantographs: 0
    speed: 60
    in_service: false
    takes: 22m
    origin: szajol-right
    destination: martfu
    calls: [{track: I, arrives: 8m, leaves: 10m}]
    enters: [{first: "08:46"}, {first: "14:46"}]
  - line: freight
    first_number: 64301
    number_step: 2
    length: 320
    pantographs: 0
    speed: 60
    in_service: false
    takes: 20m
    origin: martfu
    destination: szajol-left
    calls: [{track: I, arrives: 10m30s, leaves: 11m}]
    enters: [{first: "12:53"}, {first: "18:53"}]
