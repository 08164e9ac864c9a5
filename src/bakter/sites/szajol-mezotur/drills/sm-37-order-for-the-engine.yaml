version: 1
title: The assisting engine stays until it has read back its order, even with authority to pass the signal
site: szajol-mezotur
place: tiszatenyo
rules: [SM-37, SM-23]
steps:
  - do: shift on crew
    by: driver
  - do: field train 2 --at 110a
  - wait: 1m
  - do: field fail train 2
  - do: field train 90 --at V3 --length 20
  - do: route set V3 mezotur-right
  - wait: 8m
  - do: order compose 90 Couple to 2, and push it to Pusztapó
  - do: order dictate R1
  - do: train authorise 90 --confirm
  - wait: 6m
  - expect: {train 90: standing at=right-98, order R1: dictated}
  - do: order readback R1 correct
  - wait: 6m
  - expect: {train 90: standing at=right-110}
