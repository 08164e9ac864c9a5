version: 1
title: The outer tracks reach the far lines, VI takes no train route, and a long train cannot stop on a short track
site: szajol-mezotur
place: tiszatenyo
rules: [SM-01]
steps:
  - do: route set B I
  - do: route set V5 martfu
  - wait: 35s
  - expect: {signal B: proceed, point 6: diverging, point 16: diverging, signal V5: proceed, point 7: diverging}
  - do: route cancel B
  - do: route cancel V5
  - do: route set A VI
    refused: G-01
  - do: field train 1 --at A --length 700
  - do: route set A I
    refused: SM-01
  - do: route set A V
    refused: SM-01
  - do: route set A III
  - wait: 3m
  - expect: {train 1: standing at=III, point 10: clear free}
