version: 1
title: A failed line that cannot be seen clear takes a train only on the last one's arrival report
site: szajol-mezotur
place: tiszatenyo
rules: [SM-21]
steps:
  - do: field fail block tiszatenyo-ketpo-right
  - do: field fail track right-129
  - do: field train 2 --at V3
  - do: route set V3 mezotur-right --call-on
    refused: SM-21
  - do: route set V3 mezotur-right --call-on --confirm
  - wait: 30s
  - do: signal call-on V3 --confirm
  - wait: 25m
  - expect: {train 2: standing at=right-166}
  - do: train complete 2 --confirm
    refused: SM-21
  - do: route set V2 mezotur-right --call-on --confirm
    refused: SM-21
