version: 1
title: An exceptional load is barred, slowed or given its conditions, as the table says
site: szajol-mezotur
place: tiszatenyo
rules: [SM-35]
steps:
  - do: field train 2 --at A --load 88
  - do: route set A III
    refused: SM-35
  - do: route set A III --confirm
  - wait: 3m
  - expect: {train 2: running at=III}
  - wait: 3m
  - do: route set V3 mezotur-right --confirm
    refused: SM-35
  - do: route set V3 mezotur-left
  - do: field train 4 --at V1 --load 99
  - wait: 5m
  - do: route set V1 martfu
    refused: SM-35
  - do: route set V1 martfu --confirm
  - do: field train 1 --at K5 --load 77
  - do: route set K5 szajol-left --confirm
    refused: SM-35
