version: 1
title: Drivers leave on FUTÁR's time, and on the timetable's once FUTÁR falls silent
site: hatar-ut
place: ferde-utca
rules: [HU-20]
steps:
  - do: setter on
  - do: train add 4201 --from from-ady-endre --to ady-endre --track I --leaves 10:04
  - do: train add 5201 --from from-hatar-ut --to hatar-ut --track II --leaves 10:06
  - wait: 3m
  - do: feed departure 4201 10:09 --for 10
  - expect: {feed futar: live trains=1}
  - wait: 5m
  - expect: {train 4201: standing at=I, train 5201: none}
  - wait: 3m
  - expect: {train 4201: none}
  - do: train add 4202 --from from-ady-endre --to ady-endre --track I --leaves 10:14
  - do: feed departure 4202 10:30 --for 6
  - wait: 5m
  - expect: {train 4202: standing at=I}
  - wait: 3m
  - expect: {train 4202: none, feed futar: silent timetable}
