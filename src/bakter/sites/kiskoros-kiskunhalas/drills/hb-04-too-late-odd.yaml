title: Too late to stop an odd train at the next station, it stops at the entry signal of the one after
site: kiskoros-kiskunhalas
rules: [HB-04]
steps:
  - do: field train 4523 --at pirto/K1 --length 300
  - do: field hotbox 4523 7 85
  - do: field fail detector-link HJ
  - do: route set pirto/K1 1169
  - do: route set soltvadkert/B I
  - do: route set soltvadkert/K1 1037
  - do: route set kiskoros/B I
  - wait: 475s
  - expect: {train 4523: running at=soltvadkert/I}
  - do: field repair detector-link HJ
  - wait: 10s
  - expect: {hotbox H1: orange stopping train=4523, signal kiskoros/B: stop held, signal soltvadkert/K1: not held}
  - wait: 7m
  - expect: {hotbox H1: stopped, train 4523: standing}
  - do: hotbox told H1 entry
    refused: HB-04
  - do: hotbox told H1 driver
  - do: hotbox told H1 entry
  - expect: {hotbox H1: entering, signal kiskoros/B: not held, signal kiskoros/K1: held}
  - do: route set kiskoros/B I
  - wait: 3m
  - expect: {hotbox H1: stopped, train 4523: standing at=kiskoros/I}
