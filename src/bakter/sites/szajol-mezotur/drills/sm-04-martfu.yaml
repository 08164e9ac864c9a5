version: 1
title: The line to Martfű takes one train, and none against it
site: szajol-mezotur
place: tiszatenyo
rules: [SM-04]
steps:
  - do: field train 1 --at V1
  - do: route set V1 martfu
  - do: line turn tiszatenyo-martfu odd
    refused: SM-04
  - do: train add 3 --from martfu --to martfu --track II --pantographs 0
  - wait: 4m
  - expect: {train 1: running, train 3: expected, line tiszatenyo-martfu: even occupied, point 19: free}
  - do: route set V2 martfu
    refused: SM-04
  - wait: 7m
  - expect: {train 1: none, train 3: running, line tiszatenyo-martfu: odd occupied}
  - do: route set V1 martfu
    refused: SM-04
  - do: route set C II
  - wait: 10m
  - expect: {train 3: standing at=II, line tiszatenyo-martfu: clear}
  - do: route set V1 martfu
