version: 1
title: A tram that is in no plan passes A only on a permit that names its track
site: mester-utca
rules: [MU-08]
steps:
  - do: field fail point V3
  - wait: 121s
  - do: field train 1 --at A
  - wait: 1m
  - expect: {train 1: standing at=alighting, alarm authority-wanted A: open MU-08}
  - do: train authorise 1
    refused: MU-08
  - wait: 1m
  - expect: {train 1: standing at=alighting}
  - do: train authorise 1 II
  - do: train hold 1
  - wait: 1m
  - expect: {train 1: standing at=II, track I: clear, alarm authority-wanted: none}
