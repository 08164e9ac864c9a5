version: 1
title: A drill with every key of its format
site: ../site-1/terminus/site.yaml
place: ferde-utca
rules: [HU-03, G-17]
start: 2026-03-16 03:00
timetable: false
accounts:
  visitor: {role: viewer, sites: [hatar-ut], valid_until: 2026-12-31}
steps:
  - do: route set L ady-endre
    by: visitor
    refused: G-17
  - do: route set L ady-endre
  - wait: 15s
  - expect: {signal L: proceed, point V5: diverging locked, signal K: not proceed}
  - do: route set K II
    refused: true
