title: In local mode the signals go to stop all the same, and the attendant is told
site: kiskoros-kiskunhalas
rules: [HB-05]
steps:
  - do: field train 4523 --at pirto/K1 --length 300
  - do: field hotbox 4523 12 104
  - do: field fail detector-link HJ
  - do: route set pirto/K1 1169
  - do: route set soltvadkert/B I
  - do: route set soltvadkert/K1 1037
  - do: attendant soltvadkert on
    by: attendant
  - do: control soltvadkert local --confirm
  - wait: 390s
  - do: field repair detector-link HJ
  - wait: 10s
  - expect: {hotbox H1: red due=staff, signal soltvadkert/B: stop held, signal soltvadkert/K1: stop held}
  - do: signal release soltvadkert/B
    by: attendant
    refused: true
