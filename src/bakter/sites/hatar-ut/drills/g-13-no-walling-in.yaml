version: 1
title: A tram is not sent into the way of one that must reverse out
site: hatar-ut
place: ferde-utca
rules: [G-13]
steps:
  - do: setter on
  - do: train add 4201 --from from-ady-endre --to ady-endre --track I --leaves 10:05
  - do: train add 4202 --from from-hatar-ut --to hatar-ut --track I --at 10:01
  - wait: 4m
  - expect: {train 4201: at=I, train 4202: standing at=alighting}
  - wait: 5m
  - expect: {train 4201: none, train 4202: none}
