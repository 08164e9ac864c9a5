title: In the last block, the station's entry and exit signals stop the train
site: kiskoros-kiskunhalas
rules: [HB-05]
steps:
  - do: field train 4522 --at soltvadkert/V1 --length 300
  - do: field hotbox 4522 12 104
  - do: field fail detector-link HJ
  - do: route set soltvadkert/V1 1090
  - do: route set pirto/A I
  - do: route set pirto/V1 1220
  - wait: 390s
  - expect: {train 4522: at=line-1168, signal pirto/A: proceed}
  - do: field repair detector-link HJ
  - wait: 10s
  - expect: {hotbox H1: red, signal pirto/A: stop held, signal pirto/V1: stop held, signal pirto/V2: held}
  - wait: 3m
  - expect: {hotbox H1: stopped, train 4522: standing at=line-1168}
