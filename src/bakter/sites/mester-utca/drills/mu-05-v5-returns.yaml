version: 1
title: V5 unlocks only once it is straight again, and the tram reverses after that
site: mester-utca
rules: [MU-05]
steps:
  - do: field train 5101 --at D
  - do: route set D korut
  - wait: 10s
  - expect: {point V5: diverging locked occupied}
  - do: point lock V5
  - wait: 1m
  - expect: {train 5101: standing at=korut, point V5: diverging}
  - do: point unlock V5
  - expect: {point V5: moving locked}
  - do: point throw V5 diverging
    refused: MU-05
  - wait: 3s
  - expect: {point V5: straight free, train 5101: none}
