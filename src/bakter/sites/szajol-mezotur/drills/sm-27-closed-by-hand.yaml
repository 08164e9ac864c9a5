version: 1
title: A crossing closed by hand stays closed behind a train, and never goes dark
site: szajol-mezotur
rules: [SM-27, SM-05]
steps:
  - do: crossing close AS98
  - do: field train 2 --at 90a
  - wait: 10m
  - expect: {crossing AS98: closed by-hand, alarm long-closure AS98: open}
  - do: crossing open AS98
    refused: SM-27
  - do: crossing open AS98 --confirm
  - expect: {crossing AS98: open, alarm long-closure AS98: none}
