version: 1
title: A failed crossing holds its signals at stop, and a train passes only on authority
site: szajol-mezotur
place: tiszatenyo
rules: [SM-06, SM-14]
steps:
  - do: field fail crossing SR1
  - do: route set V3 mezotur-right
  - wait: 1m
  - expect: {signal V3: stop, crossing SR1: failed unusable, alarm crossing-failed SR1: open SM-06}
  - do: field fail crossing AS152
  - expect: {signal 146a: stop, signal 167a: stop, signal 128a: proceed expect-stop}
  - do: field train 2 --at 146a
  - wait: 2m
  - expect: {train 2: standing}
  - do: train authorise 2
    refused: SM-14
  - do: train authorise 2 --confirm
  - wait: 12m
  - expect: {train 2: at=right-166}
  - do: field repair crossing AS152
  - expect: {signal 146a: proceed, crossing AS152: open not unusable, alarm crossing-failed AS152: none}
