version: 1
title: With the equipment off, a tram passes D only with a flagman's permission
site: mester-utca
rules: [MU-09]
steps:
  - do: equipment mester-utca off
  - do: train add 5101 --from from-haller --to korut --track I
  - wait: 5m
  - expect: {train 5101: standing at=I, alarm authority-wanted D: open MU-09}
  - do: train authorise 5101
    refused: MU-09
  - do: train authorise 5101 --confirm
  - wait: 2m
  - expect: {train 5101: none, point V5: straight}
