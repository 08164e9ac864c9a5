title: A changed path is mailed to the driver, who confirms it once it has gone
site: szajol-mezotur
place: tiszatenyo
rules: [SM-24]
steps:
  - do: field train 702 --at V3
  - do: order compose 702 Run by Martfű
  - do: order mail R1
    refused: SM-24
  - do: order mail R1 driver@example.org
  - wait: 1m
  - expect: {order R1: mailed unsent, signal V3: held}
  - do: order readback R1 correct
    refused: SM-24
