version: 1
title: No passengers ride to the körút, and stabling is reported
site: mester-utca
rules: [MU-12]
steps:
  - do: setter on
  - do: train add 5101 --from from-haller --to haller --track I
  - do: train stable 5101
  - expect: {alarm report-stabling: open MU-12}
  - do: train add 5102 --from from-haller --to haller --track I --at 10:01 --leaves 10:05
  - wait: 4m
  - expect: {train 5101: stabled at=II, train 5102: at=I not empty}
  - do: train turn 5102 korut
    refused: MU-12
  - do: train turn 5102 korut --confirm
  - expect: {train 5102: empty to=korut}
