title: Too late to stop an even train at the next station, it stops at the entry signal of the one after
site: kiskoros-kiskunhalas
rules: [HB-04]
steps:
  - do: field train 4522 --at soltvadkert/V1 --length 300
  - do: field hotbox 4522 7 85
  - do: field fail detector-link HJ
  - do: route set soltvadkert/V1 1090
  - do: route set pirto/A I
  - do: route set pirto/V1 1220
  - do: route set kiskunhalas/A I
  - wait: 475s
  - expect: {train 4522: running at=pirto/I}
  - do: field repair detector-link HJ
  - wait: 10s
  - expect: {hotbox H1: orange stopping train=4522, signal kiskunhalas/A: stop held, signal pirto/V1: not held}
  - wait: 7m
  - expect: {hotbox H1: stopped, train 4522: standing}
  - do: hotbox told H1 entry
    refused: HB-04
  - do: hotbox told H1 driver
  - do: hotbox told H1 entry
  - expect: {hotbox H1: entering, signal kiskunhalas/A: not held, signal kiskunhalas/V1: held}
  - do: route set kiskunhalas/A I
  - wait: 3m
  - expect: {hotbox H1: stopped due=staff, train 4522: standing at=kiskunhalas/I}
