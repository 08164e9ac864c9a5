# Made up. The times, numbers and workings are not MÁV's.
# Even trains run towards Kiskunhalas. Times of calls count from entering the site.
version: 1
made_up: true
trains:
  # Stopping trains cross at Soltvadkert.
  - line: S
    first_number: 7900
    number_step: 2
    length: 110
    speed: 100
    takes: 38m
    origin: tabdi
    destination: balotaszallas
    calls:
      - {track: kiskoros/I, arrives: 3m, leaves: 4m}
      - {track: soltvadkert/I, arrives: 11m, leaves: 16m}
      - {track: pirto/I, arrives: 25m, leaves: 26m}
      - {track: kiskunhalas/I, arrives: 33m, leaves: 35m}
    enters: [{first: "04:07", last: "22:07", every: 2h}]
  - line: S
    first_number: 7901
    number_step: 2
    length: 110
    speed: 100
    takes: 35m
    origin: balotaszallas
    destination: tabdi
    calls:
      - {track: kiskunhalas/I, arrives: 3m, leaves: 4m}
      - {track: pirto/I, arrives: 11m, leaves: 12m}
      - {track: soltvadkert/II, arrives: 22m, leaves: 23m}
      - {track: kiskoros/I, arrives: 31m, leaves: 32m}
    enters: [{first: "04:00", last: "22:00", every: 2h}]

  # Fast trains cross at Pirtó, where the odd one waits in the loop.
  - line: IC
    first_number: 790
    number_step: 2
    length: 200
    speed: 100
    takes: 31m
    origin: tabdi
    destination: balotaszallas
    calls:
      - {track: kiskoros/I, arrives: 3m, leaves: 4m}
      - {track: kiskunhalas/I, arrives: 26m, leaves: 28m}
    enters: [{first: "06:50", last: "20:50", every: 2h}]
  - line: IC
    first_number: 791
    number_step: 2
    length: 200
    speed: 100
    takes: 37m
    origin: balotaszallas
    destination: tabdi
    calls:
      - {track: kiskunhalas/I, arrives: 3m, leaves: 4m}
      - {track: pirto/II, arrives: 12m, leaves: 18m}
      - {track: kiskoros/I, arrives: 33m, leaves: 34m}
    enters: [{first: "06:52", last: "20:52", every: 2h}]

  # By day freight runs in the gaps, one way at a time. At night it crosses where the route setter finds room.
  - line: freight
    first_number: 45200
    number_step: 2
    length: 500
    speed: 90
    takes: 27m
    origin: tabdi
    destination: balotaszallas
    in_service: false
    enters: [{first: "00:20"}, {first: "05:30", last: "17:30", every: 4h}]
  - line: freight
    first_number: 45201
    number_step: 2
    length: 500
    speed: 90
    takes: 34m
    origin: balotaszallas
    destination: tabdi
    in_service: false
    enters: [{first: "00:22"}, {first: "07:32", last: "19:32", every: 4h}]

  # Lorries on low wagons.
  - line: ROLA
    first_number: 41400
    number_step: 2
    length: 450
    speed: 100
    rola: true
    takes: 31m
    origin: tabdi
    destination: balotaszallas
    in_service: false
    enters: [{first: "02:30"}, {first: "21:30"}]
  - line: ROLA
    first_number: 41401
    number_step: 2
    length: 450
    speed: 100
    rola: true
    takes: 25m
    origin: balotaszallas
    destination: tabdi
    in_service: false
    enters: [{first: "02:28"}, {first: "23:10"}]
