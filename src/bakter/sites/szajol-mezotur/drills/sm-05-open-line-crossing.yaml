version: 1
title: A train closes a crossing ahead of it, and a second train keeps it closed
site: szajol-mezotur
rules: [SM-05]
steps:
  - expect: {crossing AS98: open}
  - do: field train 2 --at 90a
  - wait: 1s
  - expect: {crossing AS98: closing, track right-78: occupied}
  - wait: 30s
  - expect: {crossing AS98: closed}
  - do: field train 1 --at 111a
  - wait: 45s
  - expect: {train 2: at=right-98, track AS98-right: clear, train 1: at=left-98, crossing AS98: closed}
  - wait: 50s
  - expect: {track left-91: clear, crossing AS98: open}
