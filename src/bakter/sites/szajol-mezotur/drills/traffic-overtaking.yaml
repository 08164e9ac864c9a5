version: 1
title: A slow freight train is put on a loop for the fast one behind it
site: szajol-mezotur
place: tiszatenyo
rules: [G-13]
steps:
  - do: setter on
  - do: train add 45100 --from szajol-right --to mezotur-right --length 500 --speed 70 --no-passengers
  - do: train add 700 --from szajol-right --to mezotur-right --at 10:05
  - wait: 8m
  - expect: {train 45100: standing at=I, track III: locked}
  - wait: 14m
  - expect: {train 700: none, train 45100: running}
