version: 1
title: An engine shunts from track III over KS2 into VI, and out again
site: szajol-mezotur
place: tiszatenyo
rules: [SM-02, SM-01]
steps:
  - do: field train 1 --at K3 --length 20
  - do: route set K3 neck-A --shunt
  - wait: 6s
  - expect: {signal K3: proceed shunt}
  - wait: 3m
  - expect: {train 1: standing at=neck-A, point 10: free, point 2: free}
  - do: route set T2 VI
  - wait: 6s
  - expect: {signal T2: proceed shunt, point 16: straight locked, point KS2: off locked}
  - wait: 4m
  - expect: {train 1: standing at=VI, point KS2: free, signal T2: stop}
  - do: route set T6 neck-A
  - wait: 4m
  - expect: {train 1: standing at=neck-A, route T6 neck-A: free, alarm out-of-turn: none, alarm passed-at-stop: none}
