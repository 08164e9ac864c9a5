version: 1
title: A train too long for any track is let in only with its way out set
site: szajol-mezotur
place: tiszatenyo
rules: [G-13]
steps:
  - do: setter on
  - do: signal hold V3
  - do: train add 47200 --from szajol-right --to mezotur-right --length 950
  - wait: 6m
  - expect: {train 47200: standing, signal A: stop, alarm long-train III: open}
  - do: signal release V3
  - wait: 1m
  - expect: {signal V3: proceed, train 47200: running}
  - wait: 16m
  - expect: {train 47200: none}
