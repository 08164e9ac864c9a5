version: 1
title: With a tram at the alighting place, V5 moves only after the operator's look
site: hatar-ut
place: ferde-utca
rules: [HU-09]
steps:
  - do: field train 5201 --at K
  - do: point throw V5 diverging
    refused: HU-09
  - do: route set K II
    refused: HU-09
  - do: route set L ady-endre
    refused: HU-09
  - expect: {point V5: straight free}
  - do: route set K II --confirm
  - wait: 1m
  - expect: {train 5201: at=II}
