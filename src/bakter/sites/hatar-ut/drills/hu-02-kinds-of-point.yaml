version: 1
title: V3 springs back behind a tram, and V5 returns to straight
site: hatar-ut
place: ferde-utca
rules: [HU-02]
steps:
  - do: point throw V4 straight
    refused: HU-02
  - do: point throw V2 diverging
    refused: HU-02
  - do: route set K II
  - wait: 3s
  - do: field train 5201 --at K
  - wait: 10s
  - expect: {point V3: diverging occupied, point V5: diverging}
  - wait: 1m
  - expect: {train 5201: standing at=II, point V3: straight clear, point V5: straight free}
