version: 1
title: A silent detector counts as occupied, and looks different from a train
site: hatar-ut
place: ferde-utca
rules: [G-14]
steps:
  - do: route set K I
  - do: field fail track I
  - expect: {track I: unknown locked, signal K: stop}
  - do: route set K I
    refused: G-14
  - do: field repair track I
  - do: route set K I
  - expect: {signal K: proceed}
  - do: field fail signal K
  - expect: {signal K: dark, alarm lamp-failed K: open}
  - do: field repair signal K
  - expect: {signal K: stop}
