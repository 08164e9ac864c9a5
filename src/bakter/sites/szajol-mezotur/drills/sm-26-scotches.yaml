title: Shunting ends only with what is left behind secured
site: szajol-mezotur
place: tiszatenyo
rules: [SM-26]
steps:
  - do: permit ask shunting tiszatenyo 10:00 11:00
  - do: permit grant P1
  - do: vehicle leave VI 3155-001
  - do: permit end P1 --confirm
    refused: SM-26
  - do: report box-opened tiszatenyo
  - do: custody place scotch-2 3155-001
    refused: SM-26
  - do: custody give scotch-2 shunter
  - do: custody place scotch-2 3155-001
  - do: permit end P1 --confirm
  - do: vehicle take 3155-001
    refused: SM-26
  - expect: {custody scotch-2: placed under=3155-001, vehicle 3155-001: secured, task T1: open, permit P1: none}
