version: 1
title: A long tram from the depot waits at V2 for the indicator of N and for the road lights
site: hatar-ut
place: ferde-utca
rules: [HU-12]
steps:
  - do: train add 5201 --from szava --to hatar-ut --track II --length 34
  - wait: 3m
  - do: crossing request koer-utca
  - wait: 20s
  - expect: {crossing koer-utca: closed, train 5201: standing at=depot-line}
  - wait: 30s
  - do: route set N II
  - wait: 1m
  - expect: {indicator N: lit, crossing koer-utca: open, train 5201: standing at=depot-line}
  - do: crossing request koer-utca
  - wait: 1m
  - expect: {train 5201: at=II}
