version: 1
title: A work train turns back from the open line
site: pecs-pecsvarad
rules: [PP-20, G-16]
steps:
  - do: setter on
  - do: train add 900 --from pecs --to pecs --track pecs-kulvaros/I,pecs-felso/II,line-154,pecs-kulvaros/I
  - wait: 26m
  - expect: {train 900: at=line-69}
  - do: train turn 900
  - wait: 24m
  - expect: {line felso-pecsvarad: clear free, crossing 126+19: open}
  - wait: 25m
  - expect: {train 900: none, alarm release-wanted: none}
