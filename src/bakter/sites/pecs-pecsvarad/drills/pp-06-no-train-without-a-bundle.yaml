title: No train goes on to Pécsvárad without a bundle, for which it signs
site: pecs-pecsvarad
rules: [PP-06, PP-08, PP-16]
steps:
  - do: shift on crew
    by: driver
  - do: field train 86420 --at pecs-felso/II-V --length 100
  - do: message offer 86420 pecsvarad
    refused: PP-16
  - do: message sign-in 86420 06-00-123-4567
  - do: order compose 86420 --way even
  - do: order hand R1
  - do: message offer 86420 pecsvarad
    refused: PP-06
  - expect: {signal pecs-felso/II-V: held}
  - do: custody give bundle-2 86420
  - expect: {custody bundle-2: out keeper=86420, book pecs/train: about=bundle-2}
  # Nobody is asked: it is Pécs felső's own word.
  - do: message offer 86420 pecsvarad
  - expect: {run 86420: accepted, signal pecs-felso/II-V: not held, book pecsvarad/telephone: about=86420}
