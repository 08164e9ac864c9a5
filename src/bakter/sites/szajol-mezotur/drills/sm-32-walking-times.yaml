title: Arrivals are announced by their platform's walking time, and a starting train once it is there
site: szajol-mezotur
place: tiszatenyo
rules: [SM-32]
start: "10:17"
timetable: true
steps:
  # 7413 is booked on IV, and 7412 on III, both for 10:36:30.
  - wait: 13m25s
  - expect: {zone UK2: made=0}
  - wait: 10s
  - expect: {zone UK2: speaking arrival train=7413, zone UB: train=7413, zone UK1: quiet}
  - wait: 50s
  - expect: {zone UK1: made=1 train=37213}
  - wait: 10s
  - expect: {zone UK1: speaking arrival train=7412, zone UK2: quiet made=1}
  - do: service kill passenger-info
  - do: service start passenger-info
  - wait: 7m
  - expect: {zone UK1: made=2, zone UK2: made=1}
  - wait: 30s
  - expect: {zone UK1: departure train=37214}
