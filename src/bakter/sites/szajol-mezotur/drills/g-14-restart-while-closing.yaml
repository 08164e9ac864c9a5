version: 1
title: Barriers go on falling while the field restarts
site: szajol-mezotur
rules: [G-14, SM-05]
steps:
  - do: field train 2 --at 90a
  - wait: 15s
  - do: service kill simulator
  - wait: 5s
  - do: service start simulator
  - wait: 6s
  - expect: {crossing AS98: closed}
