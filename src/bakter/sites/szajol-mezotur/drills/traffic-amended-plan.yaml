version: 1
title: A person amends today's plan on the line, and the route setter follows
site: szajol-mezotur
place: tiszatenyo
rules: [G-16]
steps:
  - do: setter on
  - do: train add 700 --from szajol-right --to mezotur-right
  - do: train add 702 --from szajol-right --to mezotur-right --at 10:10
  - do: train cancel 702
  - do: train delay 700 5
  - do: track close I
  - do: train track 700 I
    refused: G-16
  - do: train track 700 II
  - do: train hold 700
  - wait: 4m
  - expect: {train 700: expected, train 702: none}
  - wait: 12m
  - expect: {train 700: standing held at=II}
  - do: train rename 700 703
  - do: train turn 703
  - do: train release 703
  - wait: 2m
  - expect: {train 700: none, train 703: running, line szajol-tiszatenyo-left: occupied}
  - wait: 5m
  - expect: {train 703: none}
