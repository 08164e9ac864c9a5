title: The order for a failed block is composed from the path, and counts once it is read back
site: szajol-mezotur
place: tiszatenyo
rules: [SM-22, SM-23]
steps:
  - do: shift on crew
    by: driver
  - do: train add 702 --from szajol-right --to mezotur-right --track III
  - wait: 3m
  - do: route set A III
  - do: field fail block tiszatenyo-ketpo-right
  - wait: 1s
  - do: order compose 702
  - expect: {order R1: draft covers=tiszatenyo-ketpo-right covers=AS98 covers=AS152 not covers=AS223}
  - do: order dictate R1
    refused: SM-23
  - do: order halt R1
  - wait: 4m
  - do: order readback R1 correct
    refused: SM-23
  - do: order dictate R1
  - do: order readback R1 wrong
  - expect: {order R1: halted, run 702: held, train 702: standing}
  - do: order dictate R1
  - do: order readback R1 correct
  - expect: {order R1: valid, run 702: not held, book szajol/train: about=702}
