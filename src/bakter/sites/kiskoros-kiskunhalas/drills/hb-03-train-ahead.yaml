title: A sound train ahead goes on through the station, and the hot one cannot follow it
site: kiskoros-kiskunhalas
rules: [HB-03]
steps:
  - do: field train 4520 --at 1148 --length 100
  - do: field train 4522 --at soltvadkert/V1 --length 300
  - do: field hotbox 4522 7 85
  - do: route set soltvadkert/V1 1090
  - wait: 270s
  - expect: {hotbox H1: orange train=4522, signal pirto/V1: held}
  - do: route set pirto/A I
  - wait: 90s
  - expect: {train 4520: at=pirto/I, signal pirto/V1: not held, track pirto/I: closed, signal pirto/V2: held}
  - do: route set pirto/V1 1220
  - wait: 2m
  - expect: {signal pirto/V1: stop held, track pirto/I: clear not closed, train 4520: running}
