version: 1
title: A train stops before a crossing with no barrier, is flagged over, and stops again
site: pecs-pecsvarad
rules: [PP-13]
steps:
  # It covers the barrier at Vasas-Hird first.
  - do: field train 801 --at stop-odd
  - wait: 290s
  - expect: {train 801: standing, crossing 115+66: open}
  - wait: 30s
  - expect: {train 801: running, crossing 115+66: closed flagged}
  - wait: 35s
  - expect: {train 801: standing, crossing 115+66: closed flagged}
  - wait: 30s
  - expect: {train 801: running, crossing 115+66: open not flagged}
