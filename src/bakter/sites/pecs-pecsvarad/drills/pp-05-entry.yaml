version: 1
title: A train passes Pécsvárad's A at stop, and waits before point 2 until its route is found locked
site: pecs-pecsvarad
place: pecsvarad
rules: [PP-05]
steps:
  - do: field train 800 --at A
  - wait: 150s
  - expect: {signal A: stop, train 800: standing at=neck-A}
  - do: keys insert pecsvarad
  - do: key unlock 4
  - wait: 10m
  - expect: {train 800: standing at=neck-A, point 2: clear}
  - do: key lock 4
  - wait: 3m
  - expect: {signal A: stop, train 800: standing at=II}
  # No signal could keep it from starting back, so no other train is sent.
  - {do: route set pecs-felso/V pecsvarad/A, refused: G-02}
