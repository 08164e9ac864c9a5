version: 1
title: The route setter runs a train through, and gives way to a person
site: szajol-mezotur
place: tiszatenyo
rules: [G-13]
steps:
  - do: setter on
  - do: train add 700 --from szajol-right --to mezotur-right
  - wait: 3m20s
  - expect: {signal V3: proceed, track III: clear, train 700: running}
  - do: signal stop ketpo/A
  - wait: 12m
  - expect: {train 700: standing, signal ketpo/A: stop manual, alarm route-wanted ketpo/A: open}
  - do: route set ketpo/A 192a
  - wait: 9m
  - expect: {signal ketpo/A: not manual, train 700: none}
