version: 1
title: A restart keeps the overlap, the clamp and the closed road, and invents no lost wagon
site: szajol-mezotur
place: tiszatenyo
rules: [G-14, G-06]
steps:
  - do: field train 2 --at A
  - do: route set A II
  - do: route set V3 mezotur-right
  - do: point clamp 12 straight anna --confirm
  - wait: 2m
  - do: field train 4 --at 128a
  - do: field train 6 --at 110a
  - wait: 20s
  - do: service kill interlocking
  - do: service start interlocking
  - expect: {point 19: locked, point 12: clamped, signal V3: stop, crossing SR1: closed, counter clamp: "1"}
  - wait: 91s
  - expect: {point 19: free, route A II: free, point 11: locked, alarm left-occupied: none}
