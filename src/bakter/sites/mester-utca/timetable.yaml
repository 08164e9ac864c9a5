# Made up. The lines are real; the times, numbers and workings are not BKV's.
version: 1
made_up: true
trains:
  - line: "51"
    first_number: 51001
    length: 27
    origin: from-haller
    destination: haller
    calls: [{track: I, arrives: 1m, leaves: 8m}]
    enters:
      - {first: "04:36", last: "05:56", every: 20m}
      - {first: "06:13", last: "19:58", every: 15m}
      - {first: "20:16", last: "23:16", every: 20m}

  - line: 51A
    first_number: 51501
    length: 27
    origin: from-haller
    destination: haller
    calls: [{track: II, arrives: 1m, leaves: 8m}]
    enters:
      - {first: "06:05", last: "19:50", every: 15m}

  # To and from the körút, without passengers.
  - line: 51A
    first_number: 51801
    length: 27
    origin: korut
    destination: haller
    calls: [{track: I, arrives: 1m, leaves: 3m}]
    enters: [{first: "05:46"}, {first: "10:07"}, {first: "13:52"}]
  - line: 51A
    first_number: 51901
    length: 27
    origin: from-haller
    destination: korut
    in_service: false
    calls: [{track: I, arrives: 1m, leaves: 2m}]
    enters: [{first: "09:09"}, {first: "10:24"}, {first: "20:08"}]
