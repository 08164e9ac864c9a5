version: 1
title: A train shunts from II to I and back, and leaves only with the station locked again
site: pecs-pecsvarad
place: pecsvarad
rules: [PP-04]
steps:
  - do: setter on
  - do: train add 800 --from pecs --to pecs --track pecs-kulvaros/I,II,neck-A,I,neck-A,II,pecs-kulvaros/I
  - wait: 80m
  - expect: {train 800: standing at=neck-A}
  - do: keys insert pecsvarad
  - do: key unlock 6
  - do: key unlock VS4
  - do: field throw 6 diverging
  - wait: 5m
  - expect: {train 800: standing at=neck-A}
  - do: field throw VS4 off
  - wait: 2m
  - expect: {track I: occupied}
  - wait: 10m
  - expect: {train 800: standing at=neck-A}
  - do: field throw 6 straight
  - wait: 10m
  - expect: {train 800: standing at=II}
  - do: field throw VS4 on
  - do: key lock VS4
  - do: key lock 6
  - do: keys remove pecsvarad
  - wait: 5m
  - expect: {track II: clear, line felso-pecsvarad: odd occupied}
