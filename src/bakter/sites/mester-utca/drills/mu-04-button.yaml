version: 1
title: The button at H1 puts it to stop and calls the operator, whose route clears it
site: mester-utca
rules: [MU-04]
steps:
  - do: route set H1 I
  - wait: 3s
  - expect: {signal H1: proceed}
  - do: field press H1
  - expect: {signal H1: stop, alarm request H1: open MU-04}
  - do: route set H1 I
  - expect: {signal H1: proceed, alarm request: none}
  - do: route cancel H1
  - wait: 5s
  - do: field train 5101 --at H1
  - expect: {alarm request H1: open}
