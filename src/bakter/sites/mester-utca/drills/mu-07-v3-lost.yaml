version: 1
title: V3 without an end position for two minutes puts the equipment in fault
site: mester-utca
rules: [MU-07]
steps:
  - do: field fail point V3
  - wait: 110s
  - do: field repair point V3
  - wait: 1m
  - do: field fail point V3
  - wait: 119s
  - expect: {equipment mester-utca: on}
  - wait: 2s
  - expect: {equipment mester-utca: fault, alarm equipment-fault: open MU-07}
