version: 1
title: With the interlocking out, predictions count the time that each route takes to set by hand
site: szajol-mezotur
place: tiszatenyo
rules: [SM-38]
steps:
  - do: train add 2 --from szajol-right --to mezotur-right --track III --at 11:00
  - expect: {train 2: expected not late=110}
  - do: equipment tiszatenyo off
  - expect: {train 2: late=110}
  - do: visibility poor
  - expect: {train 2: late=150}
  - do: train track 2 II
  - expect: {train 2: late=160}
  - do: equipment tiszatenyo on
  - expect: {train 2: not late=160}
