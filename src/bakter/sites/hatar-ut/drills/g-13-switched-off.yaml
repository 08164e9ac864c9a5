version: 1
title: The route setter is switched off for a train or a signal
site: hatar-ut
place: ferde-utca
rules: [G-13]
steps:
  - do: setter on
  - do: train add 4201 --from from-ady-endre --to ady-endre --track I
  - do: setter off --train 4201
  - do: setter off --signal K
  - wait: 2m
  - expect: {train 4201: standing at=from-ady-endre}
  - do: setter on --train 4201
  - wait: 2m
  - expect: {train 4201: standing at=alighting, signal K: stop manual}
  - do: setter on --signal K
  - wait: 3m
  - expect: {train 4201: none}
