version: 1
title: A point that falsely shows occupied moves only by the override
site: szajol-mezotur
place: tiszatenyo
rules: [SM-16]
steps:
  - do: field occupy 12
  - do: point throw 12 diverging
    refused: SM-16
  - do: point throw 12 diverging --confirm
    refused: SM-16
  - do: point throw 12 diverging --override
    refused: SM-16
  - expect: {counter override: "0"}
  - do: point throw 12 diverging --override --confirm
  - wait: 6s
  - expect: {point 12: diverging occupied, counter override: "1"}
  - do: point throw 12 straight
    refused: SM-16
  - do: route set B V --call-on
  - do: point throw 12 straight --override --confirm
    refused: G-04
