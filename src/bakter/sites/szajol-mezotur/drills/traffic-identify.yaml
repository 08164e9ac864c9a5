version: 1
title: A number is put on an unknown occupation, and trains go round it
site: szajol-mezotur
place: tiszatenyo
rules: [G-16]
steps:
  - do: setter on
  - do: train identify 555 III
    refused: G-16
  - do: field occupy III
  - do: train identify 555 III
  - do: train add 7400 --from szajol-right --to mezotur-right --track II --leaves 10:07
  - do: train add 700 --from szajol-right --to mezotur-right --at 10:12
  - wait: 35m
  - expect: {train 555: at=III, train 7400: none, train 700: none}
  - do: field clear III
  - expect: {train 555: none}
