version: 1
title: A failed train is protected by the block, reached by an engine on authority, and pushed clear
site: szajol-mezotur
place: tiszatenyo
rules: [SM-37]
steps:
  - do: field train 2 --at 110a
  - wait: 1m
  - do: field fail train 2
  - do: field train 90 --at V3 --length 20
  - do: route set V3 mezotur-right
  - wait: 8m
  - expect: {train 2: standing at=right-110, signal 110a: stop, train 90: standing at=right-98}
  - do: field couple 90 2
    refused: SM-37
  - do: train authorise 90
    refused: SM-14
  - do: train authorise 90 --confirm
  - wait: 6m
  - expect: {train 90: standing at=right-110}
  - do: field couple 90 2
  - wait: 15m
  - expect: {train 90: none, train 2: standing at=right-166, signal 110a: proceed}
