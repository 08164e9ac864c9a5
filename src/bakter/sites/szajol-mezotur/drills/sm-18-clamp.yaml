version: 1
title: A train crosses a point without detection only once it is clamped, and its key accounted for
site: szajol-mezotur
place: tiszatenyo
rules: [SM-18]
steps:
  - do: field fail point 10
  - do: field train 2 --at A
  - expect: {point 10: lost unsecured}
  - do: route set A II
    refused: SM-18
  - do: route set A II --call-on
  - wait: 6s
  - do: signal call-on A --confirm
    refused: SM-18
  - do: train authorise 2 --confirm
    refused: SM-18
  - do: point clamp 10 straight anna --confirm
    refused: G-04
  - do: point clamp 10 diverging anna
    refused: SM-18
  - do: point clamp 10 diverging anna --confirm
  - expect: {point 10: clamped not unsecured, counter clamp: "1"}
  - do: signal call-on A --confirm
  - do: point unclamp 10 --confirm
    refused: G-04
  - wait: 8m
  - expect: {train 2: standing at=II, route A II: free}
  - do: route set A III --call-on --confirm
    refused: SM-18
  - do: route set A I --call-on
    refused: SM-18
  - do: point unclamp 10
    refused: SM-18
  - do: point unclamp 10 --confirm
  - do: field repair point 10
  - do: route set A III
  - wait: 6s
  - expect: {signal A: proceed}
