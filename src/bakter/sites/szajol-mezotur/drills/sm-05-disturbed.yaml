version: 1
title: A crossing that a standing train keeps closed goes dark, and works again behind the train
site: szajol-mezotur
rules: [SM-05, SM-06]
steps:
  - do: field train 2 --at 206a
  - wait: 40s
  - do: field fail train 2
  - wait: 7m
  - expect: {crossing AS223: closed}
  - wait: 1m
  - expect: {crossing AS223: failed disturbed, alarm crossing-disturbed AS223: open SM-06, signal 227a: stop}
  - do: field repair train 2
  - wait: 5m
  - expect: {crossing AS223: open not unusable, alarm crossing-disturbed AS223: none, signal 227a: proceed}
