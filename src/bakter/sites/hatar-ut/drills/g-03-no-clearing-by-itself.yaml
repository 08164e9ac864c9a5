version: 1
title: A signal that has dropped waits to be asked again
site: hatar-ut
place: ferde-utca
rules: [G-03]
steps:
  - do: route set K I
  - expect: {signal K: proceed}
  - do: field occupy V4
  - expect: {signal K: stop, track I: locked}
  - do: field clear V4
  - wait: 1m
  - expect: {signal K: stop}
  - do: route set K I
  - expect: {signal K: proceed}
  - do: field fail point V5
  - expect: {signal K: stop, point V5: lost locked, alarm point-lost V5: open}
  - do: field repair point V5
  - wait: 1m
  - expect: {signal K: stop, point V5: straight locked, alarm point-lost: none}
