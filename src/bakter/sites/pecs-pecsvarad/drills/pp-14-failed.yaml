version: 1
title: With the barrier at Vasas-Hird failed, the crossing is flagged
site: pecs-pecsvarad
place: pecs-felso
rules: [PP-14]
steps:
  - do: field fail crossing 126+19
  - do: field train 800 --at V
  - do: route set V pecsvarad/A
  - wait: 720s
  - expect: {train 800: standing, crossing 126+19: failed not flagged}
  - wait: 35s
  - expect: {train 800: running, crossing 126+19: failed flagged}
  - wait: 3m
  - expect: {train 800: running, crossing 126+19: failed not flagged}
