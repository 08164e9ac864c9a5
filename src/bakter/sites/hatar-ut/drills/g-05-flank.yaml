version: 1
title: A route holds the signal on its flank at stop, and needs its flank point
site: hatar-ut
place: ferde-utca
rules: [G-05]
steps:
  - do: route set K II
  - do: route set L ady-endre
    refused: G-05
  - do: route cancel K
  - wait: 5s
  - do: route set M ady-endre
  - expect: {signal M: proceed, point V5: straight locked}
  - do: field fail point V5
  - expect: {signal M: stop}
