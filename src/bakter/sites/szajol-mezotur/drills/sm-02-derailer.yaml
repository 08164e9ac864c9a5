version: 1
title: 14 and 16 rest diverging, and KS2 is off only while 16 leads to it
site: szajol-mezotur
place: tiszatenyo
rules: [SM-02]
steps:
  - expect: {point 14: diverging, point 16: diverging, point 10: straight, point KS2: on}
  - do: point throw 16 straight
  - wait: 6s
  - expect: {point 16: straight, point KS2: off}
  - do: point lock KS2
  - do: point throw 16 diverging
    refused: G-04
  - do: route set A I
    refused: G-04
  - do: point unlock KS2
  - do: route set A I
  - wait: 10s
  - expect: {point 16: diverging locked, point KS2: on locked, signal A: proceed}
  - do: point throw KS2 off
    refused: G-04
  - do: field fail point KS2
  - expect: {signal A: stop}
