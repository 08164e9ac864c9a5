version: 1
title: V3 and V5 are set for trailing moves too
site: mester-utca
rules: [MU-02]
steps:
  - do: point throw V3 diverging
  - wait: 3s
  - do: field train 5101 --at B
  - do: route set B haller
  - wait: 1m
  - expect: {train 5101: none, point V3: straight}
  - do: field train 5102 --at D
  - do: route set D korut
  - wait: 10s
  - expect: {point V5: diverging occupied}
  - do: field trail V3
  - expect: {point V3: trailed, alarm point-trailed V3: open}
  - do: route set A II
    refused: G-02
