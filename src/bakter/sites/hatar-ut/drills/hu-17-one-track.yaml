version: 1
title: With a tram stabled on track I, the terminus works on track II
site: hatar-ut
place: ferde-utca
rules: [HU-17]
steps:
  - do: setter on
  - do: train add 4201 --from from-hatar-ut --to hatar-ut --track II
  - do: train stable 4201
  - wait: 3m
  - expect: {train 4201: stabled at=I}
  - do: train add 4202 --from from-ady-endre --to ady-endre --leaves 10:07
  - wait: 3m
  - expect: {train 4202: standing at=II}
  - wait: 3m
  - expect: {train 4202: none, train 4201: stabled}
