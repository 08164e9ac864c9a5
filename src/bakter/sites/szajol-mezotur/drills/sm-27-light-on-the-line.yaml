version: 1
title: Block signals stay at stop behind a light vehicle, and its route is not cancelled in its face
site: szajol-mezotur
rules: [SM-27]
steps:
  - do: field train 9 --at 110a --length 8 --light
  - wait: 10m
  - expect: {train 9: standing at=right-166, signal 110a: stop, signal 146a: stop}
  - do: line turn tiszatenyo-ketpo-right odd
    refused: SM-27
  - do: train complete 9 --confirm
  - expect: {signal 110a: proceed, signal 166a: stop}
  - do: crossing close SR2
  - do: route set ketpo/A mezotur-right
  - do: route cancel ketpo/A
  - expect: {point ketpo/2: locked}
  - wait: 121s
  - expect: {point ketpo/2: free}
