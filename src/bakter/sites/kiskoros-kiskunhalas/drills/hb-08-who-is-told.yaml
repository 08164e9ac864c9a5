title: Each tells the next, and an alarm that nobody answers goes up the same way
site: kiskoros-kiskunhalas
rules: [HB-08]
steps:
  - do: field train 4522 --at soltvadkert/V1 --length 300
  - do: field hotbox 4522 7 85
  - do: route set soltvadkert/V1 1090
  - do: route set pirto/A I
  - do: route set pirto/V1 1220
  - wait: 270s
  - expect: {hotbox H1: due=line-controller not due=regional-controller not escalated}
  - wait: 1m
  - expect: {hotbox H1: sounding escalated, alarm unanswered: open}
  - do: hotbox told H1 path-owner
    refused: HB-08
  - do: hotbox told H1 line-controller
  - do: hotbox told H1 regional-controller
  - do: hotbox told H1 path-owner By mail too
  - expect: {hotbox H1: not sounding not due=path-owner, alarm unanswered: none}
  # The driver has still not been told.
  - wait: 5m
  - expect: {hotbox H1: sounding, alarm unanswered: open}
