version: 1
title: In an overtaking the entry signal clears again only once the first train stands
site: szajol-mezotur
place: tiszatenyo
rules: [SM-11]
steps:
  - do: field train 2 --at A
  - do: route set A II
  - wait: 95s
  - expect: {train 2: running at=II, point 10: free}
  - do: route set A III
  - wait: 10s
  - expect: {point 10: straight, signal A: stop, alarm meet A: open SM-11}
  - wait: 1m
  - expect: {train 2: standing at=II, signal A: proceed, alarm meet A: none}
