version: 1
title: Pécs felső's signals wait for the crossings that they are interlocked with
site: pecs-pecsvarad
rules: [PP-03]
steps:
  - do: route set pecs-felso/V pecsvarad/A
  - wait: 40s
  - expect: {signal pecs-felso/V: proceed, crossing SR1: closed, crossing SR2: closed}
  - do: field fail crossing SR2
  - expect: {signal pecs-felso/V: stop}
