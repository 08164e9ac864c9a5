title: The stopping station's log has the message, and the sheet closes only when it is complete
site: kiskoros-kiskunhalas
rules: [HB-09]
steps:
  - do: field train 4522 --at soltvadkert/V1 --length 300
  - do: attendant pirto on
    by: attendant
  - do: field hotbox 4522 7 85
  - do: route set soltvadkert/V1 1090
  - do: route set pirto/A I
  - do: route set pirto/V1 1220
  - wait: 270s
  - expect: {book pirto/train: last=event about=4522, book kiskoros/incident: entries=1 about=4522}
  - do: hotbox told H1 staff
  - do: hotbox told H1 driver
  - wait: 5m
  - do: hotbox inspect H1 Axle 7's bearing is warm, and turns freely
  - do: hotbox ready H1 At most 40 km/h
  - do: hotbox told H1 stations-ahead
  - do: hotbox told H1 conditions
  - do: hotbox release H1 --confirm
  - do: hotbox close H1
    refused: HB-09
  - do: hotbox told H1 line-controller
  - do: hotbox told H1 regional-controller
  - do: hotbox told H1 path-owner
  - do: hotbox close H1
  - expect: {hotbox H1: closed, alarm hot-box: none, book kiskoros/incident: entries=2 by=operator}
