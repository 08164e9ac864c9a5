version: 1
title: A point under maintenance is locked, and only who locked it lets it move
site: szajol-mezotur
place: tiszatenyo
rules: [SM-10, G-04]
steps:
  - do: point lock 10 maintenance
    by: anna
  - expect: {point 10: straight locked, counter point-lock: "1"}
  - do: point throw 10 diverging
    refused: G-04
  - do: route set A II
    refused: G-04
  - do: point unlock 10
    refused: G-04
  - do: route set A III
  - expect: {signal A: proceed}
  - do: route cancel A
  - do: point unlock 10
    by: anna
  - do: route set A II
