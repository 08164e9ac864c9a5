version: 1
title: A section that stays occupied behind a train takes no other until the train is reported complete
site: szajol-mezotur
place: tiszatenyo
rules: [SM-20, SM-16]
steps:
  - do: field train 2 --at V3
  - do: route set V3 mezotur-right
  - do: field occupy III
  - wait: 2m
  - expect: {track III: occupied unproven, alarm left-occupied III: open SM-20}
  - do: route set A III --call-on
    refused: SM-20
  - do: track complete III
    refused: SM-20
  - do: track complete III --confirm
  - expect: {track III: occupied not unproven, alarm left-occupied III: none}
  - do: route set A III --call-on
