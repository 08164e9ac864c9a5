title: A red alarm puts the block signals to stop at once
site: kiskoros-kiskunhalas
rules: [HB-05]
steps:
  - do: field train 4522 --at soltvadkert/V1 --length 300
  - do: field hotbox 4522 12 104
  - do: route set soltvadkert/V1 1090
  - do: route set pirto/A I
  - do: route set pirto/V1 1220
  - wait: 270s
  - expect: {hotbox H1: red train=4522 axle=12 due=driver, line soltvadkert-pirto: stopped}
  - expect: {signal 1148: stop, signal 1168: stop, signal pirto/A: not held}
  - wait: 3m
  - expect: {hotbox H1: stopped, train 4522: standing at=line-1130}
  - do: block release soltvadkert-pirto --confirm
    refused: true
