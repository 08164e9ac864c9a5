version: 1
title: Trains take turns on the one open track, and cross over at Kétpó
site: szajol-mezotur
place: tiszatenyo
rules: [G-13]
steps:
  - do: setter on
  - do: line close tiszatenyo-ketpo-right
  - do: train add 700 --from szajol-right --to mezotur-right
  - do: train add 701 --from mezotur-left --to szajol-left --at 10:03
  - wait: 10m
  - expect: {line tiszatenyo-ketpo-left: even occupied, train 701: standing, signal ketpo/D: stop}
  - wait: 6m
  - expect: {line ketpo-mezotur-right: occupied, line tiszatenyo-ketpo-left: odd occupied}
  - wait: 12m
  - expect: {train 700: none, train 701: none}
