version: 1
title: On a public holiday the operator comes at five
site: mester-utca
# The first of May, a Friday.
start: 2026-05-01 04:30
rules: [MU-10]
steps:
  - do: setter on
  - wait: 20m
  - expect: {equipment mester-utca: off}
  - wait: 11m
  - expect: {equipment mester-utca: on}
