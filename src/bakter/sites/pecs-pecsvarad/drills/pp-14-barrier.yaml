version: 1
title: The crew lowers the barrier at Vasas-Hird, and raises it behind the train
site: pecs-pecsvarad
place: pecs-felso
rules: [PP-14]
steps:
  - do: field train 800 --at V
  - do: route set V pecsvarad/A
  - wait: 690s
  - expect: {train 800: standing, crossing 126+19: open}
  - wait: 30s
  - expect: {train 800: standing, crossing 126+19: closing}
  - wait: 35s
  - expect: {train 800: running, crossing 126+19: closed not flagged}
  - wait: 70s
  - expect: {train 800: standing, crossing 126+19: open}
  - wait: 1m
  - expect: {train 800: running}
