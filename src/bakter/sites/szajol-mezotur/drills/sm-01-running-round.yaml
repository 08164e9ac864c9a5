version: 1
title: An engine runs round the train on II by track III, and closes up to it
site: szajol-mezotur
place: tiszatenyo
rules: [SM-01, G-07]
steps:
  - do: field train 1 --at V2 --length 300
  - do: field train 2 --at T1 --length 20
  - do: route set T1 III
  - wait: 8m
  - expect: {train 2: standing at=III, point 11: free, crossing SR1: open}
  - do: route set K3 neck-A --shunt
  - wait: 3m
  - expect: {train 2: standing at=neck-A}
  - do: route set T2 II
  - wait: 5m
  - expect: {train 2: standing at=II, train 1: standing at=II, route T2 II: free, point 14: clear free}
  - expect: {alarm out-of-turn: none, alarm passed-at-stop: none, alarm left-occupied: none}
