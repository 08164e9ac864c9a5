version: 1
title: A station crossing that stays closed too long raises an alarm, and stays closed
site: szajol-mezotur
place: tiszatenyo
rules: [SM-05]
steps:
  - do: route set V3 mezotur-right
  - wait: 7m
  - expect: {alarm long-closure SR1: none}
  - wait: 2m
  - expect: {alarm long-closure SR1: open, crossing SR1: closed, signal V3: proceed}
  - do: route cancel V3
  - expect: {alarm long-closure SR1: none, crossing SR1: open}
