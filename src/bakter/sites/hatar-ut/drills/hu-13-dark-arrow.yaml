title: The arrow is dark while the equipment is off or de-energised
site: hatar-ut
place: ferde-utca
rules: [HU-13]
steps:
  - do: setter on
  - do: train add 4201 --from from-ady-endre --to ady-endre --track I --at 10:01 --leaves 10:20
  - wait: 3m
  - do: setter off
  - expect: {arrow: left}
  - do: equipment ferde-utca off
  - expect: {arrow: dark off}
  - do: arrow ferde-utca left
    refused: HU-13
  - do: equipment ferde-utca de-energised
  - expect: {arrow: dark off}
  - do: equipment ferde-utca on
  - expect: {arrow: left auto}
