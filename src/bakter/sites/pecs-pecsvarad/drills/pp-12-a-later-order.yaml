title: A later order is dictated and read back, and the signaller logs it
site: pecs-pecsvarad
rules: [PP-12]
steps:
  - do: shift on crew
    by: driver
  - do: field train 86420 --at pecs-felso/II-V --length 100
  - do: order compose 86420 At most 10 km/h at 154+45
  - do: order dictate R1
    by: signaller
  - expect: {order R1: dictated, run 86420: held}
  - do: order readback R1 correct
    by: driver
  - expect: {order R1: valid, book pecs-felso/train: about=86420 by=driver}
