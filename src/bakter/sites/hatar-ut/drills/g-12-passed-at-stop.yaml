version: 1
title: A signal passed at stop raises an alarm, and stops the signals that it endangers
site: hatar-ut
place: ferde-utca
rules: [G-12]
steps:
  - do: field occupy alighting
  - do: route set N II
  - expect: {signal N: proceed}
  - do: field occupy V5
  - expect: {alarm passed-at-stop K: open G-12, signal N: stop}
