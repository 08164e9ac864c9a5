title: A train stays at its signal until its order is read back
site: szajol-mezotur
place: tiszatenyo
rules: [SM-23]
steps:
  - do: shift on crew
    by: driver
  - do: field train 702 --at V3
  - do: order compose 702 Look out for people by the line at Pusztapó
  - do: order hand R1
    refused: SM-23
  - do: order dictate R1
  - do: route set V3 mezotur-right
    refused: true
  - expect: {signal V3: stop held}
  - do: order readback R1 correct
  - do: route set V3 mezotur-right
  - wait: 1m
  - expect: {train 702: running}
