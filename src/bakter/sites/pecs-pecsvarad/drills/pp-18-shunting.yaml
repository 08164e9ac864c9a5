title: Shunting needs an order, and vehicles are left only on track I, under a scotch
site: pecs-pecsvarad
rules: [PP-18]
steps:
  - do: permit ask shunting pecsvarad 10:00 11:00
  - do: permit grant P1
    refused: PP-18
  - do: permit ask urgent-shunting pecsvarad 10:00 11:00
  - do: permit grant P2
  - do: vehicle leave pecsvarad/III 3155-001
    refused: PP-18
  - do: vehicle leave pecsvarad/I 3155-001
  - do: permit end P2
    refused: PP-18
  - do: custody give scotch-6 shunter
  - expect: {book pecs-felso/train: about=scotch-6}
  - do: custody place scotch-6 3155-001
  - do: permit end P2
