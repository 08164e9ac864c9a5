version: 1
title: A train stops before a crossing with no barrier, is flagged over, and stops again
site: pecs-pecsvarad
place: pecs-kulvaros
rules: [PP-13]
steps:
  - do: field train 800 --at V1
  - do: route set V1 pecs-felso/A
  - wait: 170s
  - expect: {train 800: standing, crossing 32+25: open}
  - wait: 30s
  - expect: {train 800: running, crossing 32+25: closed flagged}
  - wait: 40s
  - expect: {train 800: standing, crossing 32+25: closed flagged}
  - wait: 30s
  - expect: {train 800: running, crossing 32+25: open not flagged}
