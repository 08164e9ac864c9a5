title: For a failed crossing the neighbours, each driver and the flagmen are told
site: szajol-mezotur
place: tiszatenyo
rules: [SM-06]
steps:
  - do: train add 702 --from szajol-right --to mezotur-right --at 10:09
  - do: field fail crossing AS42
  - do: field occupy right-22
  - wait: 1m
  - expect: {task T1: open, task T2: open, run 702: due=compose due=flagmen}
  - do: task done T1 Mezőtúr and Martfű
  - do: message flagmen 702
  - do: order compose 702
  - do: order hand R1
  - expect: {task T1: none, order R1: valid covers=AS42, run 702: not due=compose not due=flagmen}
