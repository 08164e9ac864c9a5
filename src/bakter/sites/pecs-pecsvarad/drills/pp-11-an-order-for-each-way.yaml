title: A train has an order for each direction before it may go
site: pecs-pecsvarad
timetable: true
rules: [PP-11]
steps:
  - do: shift on pecs
    by: signaller
  - wait: 15m
  - expect: {train 86410: standing at=pecs-kulvaros/I, run 86410: held due=give not due=compose}
  - do: order compose 86410 --way even
    refused: PP-06
  - do: custody give flags-1 86410
  - do: custody give bundle-1 86410
  - do: order compose 86410 --way even
  - wait: 1m
  - expect: {run 86410: held due=compose, order R1: draft}
  - do: message offer 86410
    refused: PP-11
  - do: order hand R1
  - wait: 2m
  - expect: {train 86410: running, run 86410: due=compose}
