version: 1
title: A line turns only when it is empty and no route leads onto it, and then works the other way
site: szajol-mezotur
place: tiszatenyo
rules: [SM-03]
steps:
  - do: route set V3 mezotur-right
  - do: line turn tiszatenyo-ketpo-right odd
    refused: SM-03
  - do: route set ketpo/C szajol-right
    refused: SM-03
  - do: route cancel V3
  - do: field occupy right-129
  - do: route set ketpo/C szajol-right
    refused: SM-03
  - do: field clear right-129
  - do: route set ketpo/D szajol-right
  - expect: {line tiszatenyo-ketpo-right: odd locked, signal 110a: stop, signal 111b: proceed}
  - do: field train 1 --at ketpo/D
  - wait: 5m
  - expect: {route ketpo/D A-in: free, train 1: running}
  - do: route set V3 mezotur-right
    refused: SM-03
  - do: route set D III
  - wait: 10m
  - expect: {train 1: standing at=III, line tiszatenyo-ketpo-right: odd clear free}
  - do: route set V2 mezotur-right
  - expect: {line tiszatenyo-ketpo-right: even, signal 110a: proceed, signal 111b: stop}
