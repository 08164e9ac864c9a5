# Made up. The lines are real; the times, numbers and workings are not BKV's.
version: 1
made_up: true
trains:
  - line: "42"
    first_number: 42001
    length: 27
    origin: from-ady-endre
    destination: ady-endre
    calls: [{track: I, arrives: 1m, leaves: 6m}]
    enters:
      - {first: "05:02", last: "06:02", every: 15m}
      - {first: "06:10", last: "08:58", every: 7m}
      - {first: "09:08", last: "13:58", every: 10m}
      - {first: "14:06", last: "18:04", every: 7m}
      - {first: "18:14", last: "19:54", every: 10m}
      - {first: "20:09", last: "22:54", every: 15m}

  - line: "52"
    first_number: 52001
    length: 34
    origin: from-hatar-ut
    destination: hatar-ut
    calls: [{track: II, arrives: 1m, leaves: 7m}]
    enters:
      - {first: "05:15", last: "05:55", every: 20m}
      - {first: "06:11", last: "19:47", every: 12m}
      - {first: "20:05", last: "22:45", every: 20m}

  - line: "50"
    first_number: 50001
    length: 27
    origin: from-ulloi
    destination: ulloi
    calls: [{track: IV, arrives: 1m, leaves: 5m}]
    enters:
      - {first: "05:00", last: "06:00", every: 12m}
      - {first: "06:06", last: "08:54", every: 6m}
      - {first: "09:02", last: "13:58", every: 8m}
      - {first: "14:04", last: "18:04", every: 6m}
      - {first: "18:14", last: "22:54", every: 10m}

  # Pull-outs from Száva depot.
  - line: "42"
    first_number: 42801
    length: 27
    origin: szava
    destination: ady-endre
    calls: [{track: II, arrives: 2m, leaves: 4m}]
    enters: [{first: "04:20", last: "04:50", every: 15m}, {first: "13:43"}]
  - line: "52"
    first_number: 52801
    length: 34
    origin: szava
    destination: hatar-ut
    calls: [{track: II, arrives: 2m, leaves: 4m}]
    enters: [{first: "04:30", last: "05:00", every: 15m}]
  - line: "50"
    first_number: 50801
    length: 27
    origin: szava
    destination: ulloi
    calls: [{track: III, arrives: 2m, leaves: 4m}]
    enters: [{first: "04:25", last: "04:55", every: 15m}, {first: "13:50"}]

  # Pull-ins.
  - line: "42"
    first_number: 42901
    length: 27
    origin: from-ady-endre
    destination: szava
    in_service: false
    calls: [{track: II, arrives: 1m, leaves: 2m}]
    enters: [{first: "09:20"}, {first: "23:09", last: "23:39", every: 15m}]
  - line: "52"
    first_number: 52901
    length: 34
    origin: from-hatar-ut
    destination: szava
    in_service: false
    calls: [{track: II, arrives: 1m, leaves: 2m}]
    enters: [{first: "23:04", last: "23:34", every: 15m}]
  - line: "50"
    first_number: 50901
    length: 27
    origin: from-ulloi
    destination: szava
    in_service: false
    calls: [{track: III, arrives: 1m, leaves: 2m}]
    enters: [{first: "09:30"}, {first: "23:14", last: "23:44", every: 15m}]

  # A coupled set on its way to the depot: too long for track I and for the alighting place.
  - line: "42"
    first_number: 42951
    length: 54
    pantographs: 2
    origin: from-ady-endre
    destination: szava
    in_service: false
    calls: [{track: II, arrives: 1m, leaves: 2m}]
    enters: [{first: "11:42"}]

  # A transfer from Ferde utca to Üllői út, reversing beyond V2.
  - line: "50"
    first_number: 50851
    length: 27
    origin: from-ady-endre
    destination: ulloi
    calls:
      - {track: II, arrives: 1m, leaves: 2m}
      - {track: depot-line, arrives: 3m, leaves: 4m}
      - {track: III, arrives: 5m, leaves: 7m}
    enters: [{first: "12:43"}]
