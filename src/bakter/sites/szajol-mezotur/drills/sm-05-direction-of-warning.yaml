version: 1
title: Only AS63 is worked from both sides whatever the line's direction
site: szajol-mezotur
rules: [SM-05]
steps:
  - do: field occupy right-98
  - expect: {crossing AS98: open}
  - do: field clear right-98
  - do: line turn tiszatenyo-ketpo-right odd
  - do: field occupy right-91
  - expect: {crossing AS98: open}
  - do: field occupy right-98
  - expect: {crossing AS98: closing}
  - do: field occupy martfu-64
  - expect: {line tiszatenyo-martfu: even, crossing AS63: closing}
