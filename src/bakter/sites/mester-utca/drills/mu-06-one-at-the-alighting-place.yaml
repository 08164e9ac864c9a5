version: 1
title: The next tram waits before Liliom utca
site: mester-utca
rules: [MU-06]
steps:
  - do: field train 5101 --at A
  - do: train add 5102 --from from-haller --to haller --track II
  - wait: 2m
  - expect: {train 5102: standing at=from-haller}
  - do: route set A I
  - wait: 1m
  - expect: {train 5101: at=I, train 5102: standing at=alighting}
