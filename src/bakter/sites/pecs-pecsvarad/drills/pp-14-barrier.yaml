version: 1
title: The crew lowers the barrier at Vasas-Hird, and raises it behind the train
site: pecs-pecsvarad
rules: [PP-14]
steps:
  - do: field train 800 --at stop-even
  - wait: 20s
  - expect: {train 800: standing, crossing 126+19: open}
  - wait: 20s
  - expect: {train 800: standing, crossing 126+19: closing}
  - wait: 35s
  - expect: {train 800: running, crossing 126+19: closed not flagged}
  - wait: 40s
  - expect: {train 800: standing, crossing 126+19: closed}
  - wait: 30s
  - expect: {train 800: standing, crossing 126+19: open}
  - wait: 30s
  - expect: {train 800: running}
