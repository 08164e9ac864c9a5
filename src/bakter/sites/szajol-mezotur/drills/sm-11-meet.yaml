version: 1
title: In a meet the second entry signal waits, unless the controller sees the first train stand
site: szajol-mezotur
place: tiszatenyo
rules: [SM-11]
steps:
  - do: field train 2 --at A
  - do: route set A II
  - do: route set C V
  - wait: 40s
  - expect: {signal C: stop, alarm meet C: open SM-11}
  - do: route set C V --confirm
  - expect: {signal C: proceed, alarm meet C: none}
