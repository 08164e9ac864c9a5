version: 1
title: An overlap is locked with its route, and released by time once the train has arrived
site: szajol-mezotur
place: tiszatenyo
rules: [G-06]
steps:
  - do: field occupy 19
  - do: route set A II
    refused: G-02
  - do: field clear 19
  - do: route set A II
  - wait: 10s
  - expect: {signal A: proceed, track 19: locked, point 19: straight locked}
  - do: route set C I
    refused: G-06
  - do: field occupy 19
  - expect: {signal A: stop}
  - do: field clear 19
  - do: route set A II
  - do: field train 1 --at A
  - wait: 2m30s
  - expect: {train 1: standing at=II, point 14: free, point 19: locked}
  - do: point throw 19 diverging
    refused: G-04
  - wait: 1m
  - expect: {point 19: free, track 19: free}
  - do: route set C I
