title: A reading alarms when it reaches its limit, and the worst level counts
site: kiskoros-kiskunhalas
rules: [HB-01]
steps:
  - do: field train 4522 --at soltvadkert/V1 --length 300
  - do: field hotbox 4522 3 79.9 --both
  - do: field hotbox 4522 5 329.9 --brake
  - do: field hotbox 4522 7 80 --both
  - do: field hotbox 4522 9 400 --brake
  - do: route set soltvadkert/V1 1090
  - do: route set pirto/A I
  - do: route set pirto/V1 1220
  - wait: 280s
  - expect: {hotbox H1: red train=4522 axle=7 axle=9 not axle=3 not axle=5}
