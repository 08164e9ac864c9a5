version: 1
title: A stored route sets itself when it can, unless it is withdrawn
site: hatar-ut
place: ferde-utca
rules: [G-09]
steps:
  - do: route set K II
  - do: route set L ady-endre --store
  - expect: {route L ady-endre: stored, signal L: stop}
  - do: route cancel K
  - wait: 5s
  - expect: {signal L: proceed}
  - do: route set M hatar-ut --store
  - do: route cancel M
  - do: route cancel L
  - wait: 10s
  - expect: {route M hatar-ut: free, signal M: stop}
