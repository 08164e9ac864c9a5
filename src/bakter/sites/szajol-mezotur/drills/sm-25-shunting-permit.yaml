title: Shunting beyond the limit needs a line with no train, and towards Martfű its consent
site: szajol-mezotur
place: tiszatenyo
rules: [SM-25]
steps:
  - do: shift on martfu
    by: neighbour
  - do: permit ask towards-martfu tiszatenyo-martfu 10:00 10:30
    by: shunter
  - do: permit grant P1 martfu
    refused: SM-25
  - do: permit ask shunting tiszatenyo 10:00 11:00
    by: shunter
  - do: permit grant P2
  - do: field occupy martfu-55
  - do: permit grant P1 controller
    refused: SM-25
  - do: field clear martfu-55
  - do: permit grant P1 controller
  - expect: {permit P1: asked}
  - do: permit grant P1 martfu
  - wait: 1s
  - expect: {permit P1: in-force, line tiszatenyo-martfu: closed}
