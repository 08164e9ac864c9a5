version: 1
title: A long tram is announced, and admitted only when it can go on past K
site: hatar-ut
place: ferde-utca
rules: [HU-11]
steps:
  - do: field train 4201 --at S --length 54
  - wait: 1s
  - expect: {alarm long-train: open HU-11}
  - do: route set S K
    refused: HU-11
  - do: route set K II
  - do: route set S K
  - wait: 1m
  - expect: {train 4201: at=II, alarm long-train: none}
