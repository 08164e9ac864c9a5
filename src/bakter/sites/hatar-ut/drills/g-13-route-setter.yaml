version: 1
title: The route setter works a tram, and gives way to a person
site: hatar-ut
place: ferde-utca
rules: [G-13]
steps:
  - do: setter on
  - do: train add 4201 --from from-ady-endre --to ady-endre --track I --leaves 10:04
  - wait: 3m
  - expect: {train 4201: standing at=I, signal L: stop}
  - wait: 50s
  - expect: {signal L: proceed}
  - do: signal stop L
  - wait: 3m
  - expect: {signal L: stop manual, train 4201: standing at=I, alarm route-wanted L: open}
  - do: route set L ady-endre
  - wait: 2m
  - expect: {signal L: not manual, train 4201: none}
