title: A hot brake stops an odd train at its next block signal
site: kiskoros-kiskunhalas
rules: [HB-05]
steps:
  - do: field train 4523 --at pirto/K1 --length 300
  - do: field hotbox 4523 1 400 --brake
  - do: route set pirto/K1 1169
  - do: route set soltvadkert/B I
  - do: route set soltvadkert/K1 1037
  - wait: 8m
  - expect: {hotbox H1: red stopped train=4523 axle=1, train 4523: standing at=line-1109, signal 1109: stop}
