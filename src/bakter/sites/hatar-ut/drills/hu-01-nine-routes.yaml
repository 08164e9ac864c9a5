version: 1
title: The nine routes of Ferde utca, and what their signals show
site: hatar-ut
place: ferde-utca
rules: [HU-01, HU-05]
steps:
  - expect:
      signal K: stop
      signal L: stop
      signal M: stop
      signal N: stop
      signal S: stop
      signal T: stop
  - do: route set S K
  - do: route set K I
  - do: route set M ady-endre
  - expect:
      signal S: proceed
      signal K: proceed straight
      signal M: proceed
      point V5: straight
      point V8: straight
  - do: route cancel S
  - do: route cancel K
  - do: route cancel M
  - do: route set T K
  - do: route set K II
  - wait: 3s
  - expect: {signal T: proceed, signal K: proceed diverging, point V5: diverging}
  - do: route cancel K
  - do: route set N II
  - do: route set L hatar-ut
  - wait: 5s
  - expect: {signal N: proceed, signal L: proceed, point V8: diverging}
  - do: route cancel L
  - do: route set L ady-endre
  - wait: 5s
  - expect: {signal L: proceed, point V8: straight}
  - do: route cancel L
  - do: route cancel N
  - do: route set M hatar-ut
  - wait: 5s
  - expect: {signal M: proceed, point V8: diverging}
