version: 1
title: The onward route shares the overlap, and cancelling it leaves the overlap locked
site: szajol-mezotur
place: tiszatenyo
rules: [G-06]
steps:
  - do: route set A III
  - do: route set V3 mezotur-right
  - wait: 30s
  - expect: {signal A: proceed, signal V3: proceed}
  - do: route cancel V3
  - expect: {track 11: locked, track 9: free, signal A: proceed expect-stop}
  - do: route set V4 mezotur-right
    refused: G-06
  - do: route cancel A
  - expect: {track 11: free}
  - do: route set V4 mezotur-right
