version: 1
title: With the barrier at Vasas-Hird failed, the crossing is flagged
site: pecs-pecsvarad
rules: [PP-14]
steps:
  - do: field fail crossing 126+19
  - do: field train 800 --at stop-even
  - wait: 50s
  - expect: {train 800: standing, crossing 126+19: failed not flagged}
  - wait: 25s
  - expect: {train 800: running, crossing 126+19: failed flagged}
  - wait: 90s
  - expect: {train 800: running, crossing 126+19: failed not flagged}
