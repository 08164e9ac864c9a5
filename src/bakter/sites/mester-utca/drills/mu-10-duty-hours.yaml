version: 1
title: The equipment follows the operator's hours, and without it drivers dispatch themselves
site: mester-utca
# A Friday evening.
start: 2026-03-06 21:58
rules: [MU-10]
steps:
  - do: setter on
  - wait: 1m
  - expect: {equipment mester-utca: on}
  - wait: 2m
  - expect: {equipment mester-utca: off}
  - do: train add 5101 --from from-haller --to haller --track II
  - wait: 5m
  - expect: {train 5101: none}
  - wait: 6h44m
  - expect: {equipment mester-utca: off}
  - wait: 11m
  - expect: {equipment mester-utca: on}
