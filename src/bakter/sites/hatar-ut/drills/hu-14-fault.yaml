version: 1
title: In fault drivers throw the points, and the fault ends only after a trial throw
site: hatar-ut
place: ferde-utca
rules: [HU-14]
steps:
  - do: field fail point V8
  - wait: 121s
  - expect: {equipment ferde-utca: fault, alarm equipment-fault: open HU-14}
  - do: point throw V5 diverging
    refused: HU-14
  - do: route set S K
    refused: HU-14
  - do: train add 5201 --from from-hatar-ut --to hatar-ut --track II
  - wait: 6m
  - expect: {train 5201: none, point V5: diverging}
  - do: equipment ferde-utca on --confirm
    refused: G-14
  - do: field repair point V8
  - do: equipment ferde-utca on
    refused: HU-14
  - do: equipment ferde-utca on --confirm
  - expect: {equipment ferde-utca: on, alarm equipment-fault: none}
