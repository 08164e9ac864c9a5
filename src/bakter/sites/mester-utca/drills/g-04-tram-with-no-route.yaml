version: 1
title: V3 and V5 do not move in front of a tram whose route was released by force
site: mester-utca
rules: [G-04]
steps:
  - do: field train 5101 --at D
  - do: route set D korut
  - wait: 5s
  - do: field fail train 5101
  - do: route release D --confirm
  - wait: 1m
  - expect: {train 5101: standing at=loop, point V5: diverging clear}
  - do: point throw V5 straight
    refused: G-04
  - do: field occupy V2
  - do: point throw V3 diverging
    refused: G-04
  - do: point throw V3 diverging --confirm
  - wait: 5s
  - expect: {point V3: diverging}
