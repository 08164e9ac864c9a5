version: 1
title: Pécs felső's signals wait for the crossings that they are interlocked with
site: pecs-pecsvarad
place: pecs-felso
rules: [PP-03]
steps:
  - do: route set A II
  - expect: {signal A: stop, crossing SR2: closing}
  - wait: 40s
  - expect: {signal A: proceed, crossing SR2: closed, crossing SR1: open}
  - do: route cancel A
  - do: route set V pecsvarad/A
  - wait: 40s
  - expect: {signal V: proceed, crossing SR1: closed, crossing SR2: closed}
  - do: field fail crossing SR2
  - expect: {signal V: stop}
  - do: field repair crossing SR2
  - do: route cancel V
  - do: route set B III
  - wait: 40s
  - expect: {signal B: proceed diverging, point 1: diverging, crossing SR1: closed, crossing SR2: open}
  - do: route cancel B
  - do: route set K line-19
  - wait: 40s
  - expect: {signal K: proceed, crossing SR1: closed, crossing SR2: closed}
  - do: field fail crossing SR1
  - expect: {signal K: stop}
