title: At a halt a train is announced by its leaving the place before
site: szajol-mezotur
rules: [SM-33]
start: "10:17"
timetable: true
steps:
  # The odd train enters at about 10:18:30, and leaves Csugar at 10:23:30 and Kétpó at 10:28.
  - wait: 3m50s
  - expect: {zone csugar/platforms: made=0}
  - wait: 1m10s
  - expect: {zone csugar/platforms: arrival train=7413}
  - wait: 3m20s
  - expect: {zone ketpo/platforms: made=0}
  - wait: 30s
  - expect: {zone ketpo/platforms: arrival train=7413}
  - wait: 2m
  - expect: {zone pusztapo/platforms: made=0}
  - wait: 30s
  - expect: {zone pusztapo/platforms: arrival train=7413}
  # The even one leaves Tiszatenyő at 10:37:30, Pusztapó at 10:43:30 and Kétpó at 10:46:30.
  - wait: 9m
  - expect: {zone pusztapo/platforms: made=1}
  - wait: 2m10s
  - expect: {zone pusztapo/platforms: arrival train=7412}
  - wait: 3m50s
  - expect: {zone ketpo/platforms: made=1}
  - wait: 30s
  - expect: {zone ketpo/platforms: arrival train=7412}
  - wait: 4m30s
  - expect: {zone csugar/platforms: made=1}
  - wait: 30s
  - expect: {zone csugar/platforms: arrival train=7412}
