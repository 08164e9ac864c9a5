title: A ROLA train's bearings may run warmer
site: kiskoros-kiskunhalas
rules: [HB-01]
steps:
  - do: field train 4522 --at soltvadkert/V1 --length 300 --rola
  - do: field hotbox 4522 3 99.9 --both
  - do: field hotbox 4522 7 119.9 --both
  - do: route set soltvadkert/V1 1090
  - do: route set pirto/A I
  - do: route set pirto/V1 1220
  - wait: 280s
  - expect: {hotbox H1: orange axle=7 not axle=3}
