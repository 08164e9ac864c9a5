version: 1
title: The six routes of Mester utca
site: mester-utca
rules: [MU-01]
steps:
  - do: route set A I
  - do: route set C haller
  - wait: 6s
  - expect: {signal A: proceed, signal C: proceed, point V3: straight locked}
  - do: route set B haller
    refused: G-02
  - do: route cancel A
  - do: route cancel C
  - do: route set A II
  - wait: 6s
  - expect: {signal A: proceed, point V3: diverging locked}
  - do: route cancel A
  - do: route set B haller
  - do: route set D korut
  - wait: 6s
  - expect: {signal B: proceed, signal D: proceed, point V3: straight locked, point V5: diverging locked}
  - do: route cancel D
  - wait: 5s
  - do: route set H1 I
  - wait: 3s
  - expect: {signal H1: proceed, point V5: diverging locked}
