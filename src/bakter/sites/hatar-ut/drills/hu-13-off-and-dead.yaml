version: 1
title: Switched off, the signals are dark and drivers throw the points
site: hatar-ut
place: ferde-utca
rules: [HU-13]
steps:
  - do: field occupy from-ady-endre
  - do: equipment ferde-utca off
  - expect:
      equipment ferde-utca: off
      signal K: dark
      signal S: dark
      indicator S: dark
      indicator V8: lit
  - do: route set K I
    refused: HU-13
  - do: point throw V8 diverging
    refused: HU-13
  - wait: 10s
  - expect: {crossing koer-utca: closed}
  - wait: 1m
  - expect: {crossing koer-utca: open}
  - wait: 30s
  - expect: {crossing koer-utca: closed}
  - do: train add 5201 --from from-hatar-ut --to hatar-ut --track II
  - wait: 6m
  - expect: {train 5201: none, point V8: diverging}
  - do: equipment ferde-utca de-energised
  - expect: {equipment ferde-utca: de-energised, indicator V8: dark}
  - do: equipment ferde-utca on
  - expect: {signal K: stop, indicator V8: lit diverging}
