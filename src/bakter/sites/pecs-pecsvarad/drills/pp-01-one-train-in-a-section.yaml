title: A section is free again only on the arrival report
site: pecs-pecsvarad
timetable: true
rules: [PP-01]
steps:
  - do: shift on felso
    by: signaller
  - wait: 9m
  - do: message accept 86410
    by: signaller
  - do: train add 86430 --from pecs --to pecs --track pecs-kulvaros/II,pecs-felso/III,pecs-kulvaros/II --length 100
  - wait: 20m
  - expect: {train 86410: standing at=pecs-felso/II, run 86430: offered held, signal pecs-kulvaros/V2: stop held}
  - do: message accept 86430
    by: signaller
    refused: PP-01
  - do: message arrive 86410
    by: signaller
  - do: message accept 86430
    by: signaller
  - wait: 2m
  - expect: {train 86430: running}
