version: 1
title: A road signal that stays at stop too long raises an alarm
site: mester-utca
rules: [MU-03]
steps:
  - do: route set A I
  - wait: 7m
  - expect: {alarm long-closure: none}
  - wait: 2m
  - expect: {alarm long-closure: open, crossing angyal-utca: closed, signal A: proceed}
  - do: route cancel A
  - expect: {alarm long-closure: none, crossing angyal-utca: open}
