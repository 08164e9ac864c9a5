title: A late train is announced again three minutes before it comes, and its return only once it is in
site: szajol-mezotur
place: tiszatenyo
rules: [SM-32]
start: "10:20"
timetable: true
steps:
  - do: train cancel 7412
  - expect: {zone UK1: cancellation train=7412}
  # Booked for 10:33, and back as 37214 at 10:44.
  - do: train delay 37213 12
  - wait: 1m
  - expect: {zone UK1: delay train=37213}
  - wait: 7m10s
  - expect: {zone UK1: arrival train=37213 made=3}
  - wait: 11m
  - expect: {zone UK1: made=3}
  - wait: 3m
  - expect: {zone UK1: reminder train=37213 made=4}
  - wait: 2m
  - expect: {zone UK1: departure train=37214, train 37214: standing}
