version: 1
title: A transfer runs beyond V2, and reverses over it to the other terminus
site: hatar-ut
place: ferde-utca
rules: [HU-22]
steps:
  - do: setter on
  - do: train add 5001 --from from-ady-endre --to ulloi --track II,depot-line,ulloi-ut/III --leaves 10:09
  - wait: 8m
  - expect: {train 5001: standing at=III, point V2: diverging}
  - wait: 3m
  - expect: {train 5001: none}
