version: 1
title: A station crossing closes before the signal clears, and opens behind the last train
site: szajol-mezotur
place: tiszatenyo
rules: [SM-05]
steps:
  - do: field train 2 --at V3
  - do: route set V3 mezotur-right
  - wait: 20s
  - expect: {crossing SR1: closing, signal V3: stop}
  - wait: 6s
  - expect: {crossing SR1: closed, signal V3: proceed}
  - do: route set E IV
  - wait: 2m
  - expect: {track SR1-right: clear free, crossing SR1: closed}
  - do: field train 1 --at E
  - wait: 1m
  - expect: {crossing SR1: open}
