version: 1
title: An exit route stays locked for a train that has passed the entry signal expecting it
site: szajol-mezotur
place: tiszatenyo
rules: [G-08]
steps:
  - do: route set A III
  - do: route set V3 mezotur-right
  - do: field train 1 --at A
  - wait: 30s
  - expect: {signal A: stop, track III: clear}
  - do: route cancel V3
  - expect: {signal V3: stop, point 7: locked}
  - wait: 121s
  - expect: {point 7: free, train 1: standing at=III}
