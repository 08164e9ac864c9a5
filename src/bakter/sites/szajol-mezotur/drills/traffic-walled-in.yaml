version: 1
title: A second closure leaves two trains facing each other, and the controller is told
site: szajol-mezotur
place: tiszatenyo
rules: [G-13]
steps:
  - do: setter on
  - do: line close ketpo-mezotur-right
  - do: train add 700 --from szajol-right --to mezotur-right
  - do: train add 701 --from mezotur-left --to szajol-left --at 10:02
  - wait: 4m
  - do: line close tiszatenyo-ketpo-left
  - wait: 10m
  - expect: {train 700: standing, train 701: standing, alarm walled-in: open}
  - do: line open tiszatenyo-ketpo-left --confirm
  - wait: 20m
  - expect: {train 700: none, train 701: none, alarm walled-in: none}
