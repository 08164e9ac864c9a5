version: 1
title: No train is sent past a stopped block until a person says how
site: szajol-mezotur
place: tiszatenyo
rules: [G-13]
steps:
  - do: setter on
  - do: block stop tiszatenyo-ketpo-right
  - do: train add 700 --from szajol-right --to mezotur-right
  - wait: 7m
  - expect: {train 700: standing at=III, alarm route-wanted V3: open}
  - do: line close tiszatenyo-ketpo-right
  - wait: 3m
  - expect: {line tiszatenyo-ketpo-left: even occupied, alarm route-wanted V3: none}
