version: 1
title: A trailed point raises an alarm, and is clamped for each move until it is repaired
site: szajol-mezotur
place: tiszatenyo
rules: [SM-19]
steps:
  - do: route set V3 mezotur-right
  - wait: 30s
  - do: field trail 9
  - do: field train 2 --at V3
  - expect: {signal V3: stop, point 9: trailed locked, alarm point-trailed 9: open}
  - do: route set V3 mezotur-right
    refused: SM-19
  - do: signal call-on V3 --confirm
    refused: SM-19
  - do: point clamp 9 straight anna --confirm
  - do: signal call-on V3 --confirm
  - wait: 5m
  - expect: {train 2: running at=right-78, point 9: trailed clear}
  - do: point unclamp 9 --confirm
  - do: route set D III
    refused: SM-19
  - do: field repair point 9
  - expect: {point 9: straight, alarm point-trailed 9: none}
