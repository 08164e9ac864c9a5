version: 1
title: A stopping train is turned or stabled at the station, never at a halt
site: szajol-mezotur
place: tiszatenyo
rules: [G-16]
steps:
  - do: setter on
  - do: train add 7401 --from mezotur-left --to szajol-left --track csugar/left,pusztapo/left
  - do: train add 7403 --from mezotur-left --to szajol-left --track csugar/left,pusztapo/left --at 10:08
  - do: track close IV
  - wait: 2m
  - do: train stable 7401
  - do: train turn 7403
  - wait: 9m
  - expect: {route E V: cleared, train 7401: running track=V}
  - wait: 7m
  - expect: {train 7401: stabled at=V}
  - wait: 10m
  - expect: {line tiszatenyo-ketpo-right: occupied}
  - do: train turn 7403
    refused: G-16
  - wait: 12m
  - expect: {train 7403: none, train 7401: stabled}
