title: The train goes on only after its inspection and ready report, with the conditions passed on
site: kiskoros-kiskunhalas
rules: [HB-07]
steps:
  - do: field train 4522 --at soltvadkert/V1 --length 300
  - do: field hotbox 4522 7 85
  - do: route set soltvadkert/V1 1090
  - do: route set pirto/A I
  - do: route set pirto/V1 1220
  - wait: 270s
  - do: hotbox told H1 driver
  - do: hotbox inspect H1 Seen from the platform
    refused: HB-07
  - wait: 5m
  - do: hotbox ready H1 No conditions
    refused: HB-07
  - do: hotbox inspect H1 Axle 7's bearing is warm, and turns freely
  - do: hotbox release H1 --confirm
    refused: HB-07
  - do: hotbox ready H1 At most 40 km/h, as far as Kiskunhalas
  - do: hotbox told H1 stations-ahead
  - do: hotbox release H1 --confirm
    refused: HB-07
  - do: hotbox told H1 conditions
  - do: hotbox release H1
    refused: HB-07
  - expect: {hotbox H1: ready, signal pirto/V1: stop held}
  - do: hotbox release H1 --confirm
  - do: route set pirto/V1 1220
  - wait: 30s
  - expect: {hotbox H1: released, train 4522: running}
