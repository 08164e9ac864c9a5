title: The block signals clear for a train ahead only once both crews are told
site: kiskoros-kiskunhalas
rules: [HB-06]
steps:
  - do: field train 4520 --at 1168 --length 100
  - do: field fail train 4520
  - do: field train 4522 --at soltvadkert/V1 --length 300
  - do: field hotbox 4522 12 104
  - do: route set soltvadkert/V1 1090
  - wait: 8m
  - do: field repair train 4520
  - expect: {hotbox H1: red stopped due=driver due=other-crews, signal 1168: stop}
  - do: hotbox told H1 driver
  - wait: 10s
  - expect: {signal 1168: stop, train 4520: standing}
  - do: hotbox told H1 other-crews
  - expect: {signal 1168: proceed, line soltvadkert-pirto: not stopped}
  - wait: 3m
  - expect: {train 4520: at=line-1168, signal 1148: stop held, train 4522: standing at=line-1130}
