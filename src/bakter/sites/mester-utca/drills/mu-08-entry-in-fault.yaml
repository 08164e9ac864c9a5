version: 1
title: In fault every tram stops at A, until the operator names its track
site: mester-utca
rules: [MU-08]
steps:
  - do: field fail point V3
  - wait: 121s
  - do: route set A II
    refused: MU-08
  - do: train add 5101 --from from-haller --to haller --leaves 10:20
  - wait: 3m
  - expect: {train 5101: standing at=alighting, alarm authority-wanted A: open MU-08}
  - do: train authorise 5101
    refused: MU-08
  - do: train authorise 5101 II
  - wait: 1m
  - expect: {train 5101: at=II, alarm authority-wanted: none}
  - do: train add 5102 --from korut --to haller --leaves 10:20
  - wait: 3m
  - expect: {train 5102: standing at=korut}
  - do: train authorise 5102
  - wait: 1m
  - expect: {train 5102: at=I}
