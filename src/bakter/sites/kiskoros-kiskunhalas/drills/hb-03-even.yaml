title: An orange alarm lets an even train run in, and holds it at Pirtó
site: kiskoros-kiskunhalas
rules: [HB-03]
steps:
  - do: field train 4522 --at soltvadkert/V1 --length 300
  - do: field hotbox 4522 7 85
  - do: route set soltvadkert/V1 1090
  - do: route set pirto/A I
  - do: route set pirto/V1 1220
  - wait: 270s
  - expect: {hotbox H1: orange stopping train=4522 axle=7 due=driver not due=staff}
  - expect: {signal 1148: proceed, signal pirto/A: proceed, signal pirto/V1: stop held, signal pirto/V2: held}
  - wait: 5m
  - expect: {hotbox H1: stopped, train 4522: standing at=pirto/I, signal pirto/V2: not held}
  - do: signal release pirto/V1
    refused: true
