version: 1
title: V5 lies diverging for a departure from track I, and straight for one from track II
site: hatar-ut
place: ferde-utca
rules: [HU-03]
steps:
  - do: route set L ady-endre
  - wait: 5s
  - expect: {signal L: proceed, point V5: diverging locked}
  - do: route set K I
    refused: HU-03
  - do: route set K II
    refused: HU-03
  - do: route cancel L
  - do: route set M ady-endre
  - wait: 5s
  - expect: {signal M: proceed, point V5: straight locked}
  - do: route set K II
    refused: HU-03
  - do: route set K I
  - expect: {signal K: proceed, signal M: proceed}
