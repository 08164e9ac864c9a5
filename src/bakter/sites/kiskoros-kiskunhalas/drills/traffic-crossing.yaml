version: 1
title: Two trains cross in a loop of the single line
site: kiskoros-kiskunhalas
rules: [G-13]
steps:
  - do: setter on
  - do: train add 700 --from tabdi --to balotaszallas
  - do: train add 701 --from balotaszallas --to tabdi --at 10:02
  - wait: 15m
  - expect: {train 701: standing at=pirto/I, line soltvadkert-pirto: even occupied}
  - wait: 6m
  - expect: {line soltvadkert-pirto: odd occupied, line pirto-kiskunhalas: even occupied}
