version: 1
title: With its block failed a line takes one train at a time, at 40 km/h, until its arrival is reported
site: szajol-mezotur
place: tiszatenyo
rules: [SM-21]
steps:
  - do: signal auto ketpo/A on
  - do: field fail block tiszatenyo-ketpo-right
  - expect: {signal 110a: stop, signal ketpo/A: not auto, alarm block-failed: open SM-21}
  - do: signal auto ketpo/A on
    refused: SM-21
  - do: field train 2 --at V3
  - do: route set V3 mezotur-right
    refused: SM-21
  - do: route set V3 mezotur-right --call-on
  - wait: 30s
  - do: signal call-on V3 --confirm
  - wait: 15m
  - expect: {train 2: running, alarm passed-at-stop: none}
  - do: route set V2 mezotur-right --call-on --confirm
    refused: SM-21
  - wait: 10m
  - expect: {train 2: standing at=right-166}
  - do: route set ketpo/A mezotur-right
  - wait: 3m
  - expect: {line tiszatenyo-ketpo-right: clear failed}
  - do: route set V2 mezotur-right --call-on --confirm
    refused: SM-21
  - do: train complete 2
    refused: SM-21
  - do: train complete 2 --confirm
  - do: route set V2 mezotur-right --call-on
  - do: field repair block tiszatenyo-ketpo-right
  - expect: {signal 110a: proceed, alarm block-failed: none}
