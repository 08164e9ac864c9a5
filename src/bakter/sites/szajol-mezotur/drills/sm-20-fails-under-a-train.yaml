version: 1
title: A point whose detection fails under a train is freed only by report, forced release and override
site: szajol-mezotur
place: tiszatenyo
rules: [SM-20, SM-16]
steps:
  - do: field train 2 --at A
  - do: route set A III
  - do: route set V3 mezotur-right
  - wait: 45s
  - expect: {point 10: occupied}
  - do: field fail track 10
  - wait: 2m
  - expect: {track 10: unproven, alarm left-occupied 10: open SM-20}
  - do: route release A --confirm
  - wait: 121s
  - expect: {point 10: locked, track III: free}
  - do: point throw 10 diverging --override --confirm
    refused: SM-20
  - do: track complete 10 --confirm
  - do: point throw 10 diverging --override --confirm
  - wait: 6s
  - expect: {point 10: diverging free, route A III: free}
  - do: route set A II --call-on
