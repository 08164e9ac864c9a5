version: 1
title: The depot line takes one move at a time, and a tram waits at the board for track III
site: hatar-ut
place: ferde-utca
rules: [HU-21]
steps:
  - do: setter on
  - do: train add 5001 --from from-ulloi --to ulloi --track ulloi-ut/III --leaves 10:06
  - do: train add 5002 --from szava --to ulloi --track ulloi-ut/III --at 10:01
  - do: train add 4201 --from from-ady-endre --to szava --track II --at 10:02
  - do: train add 4202 --from from-hatar-ut --to hatar-ut --track II --leaves 10:06
  - wait: 5m
  - expect: {train 5002: standing at=III-approach, train 4201: expected, train 4202: at=II}
  - do: train turn 4202 szava
    refused: HU-21
  - wait: 10m
  - expect: {train 5001: none, train 5002: none, train 4201: none}
