version: 1
title: A block signal degrades too, counts as stop when dark, and recovers by itself
site: szajol-mezotur
rules: [G-11]
steps:
  - do: field fail green-lamp 128a
  - expect: {signal 128a: proceed expect-stop, signal 110a: proceed expect-clear}
  - do: field fail yellow-lamp 128a
  - expect: {signal 128a: stop, signal 110a: proceed expect-stop}
  - do: field repair signal 128a
  - expect: {signal 128a: proceed expect-clear, signal 110a: proceed expect-clear}
  - do: field fail signal 128a
  - expect: {signal 128a: dark, signal 110a: proceed expect-stop}
  - do: field train 1 --at 110a
  - wait: 4m
  - expect: {train 1: standing at=right-110}
  - do: field repair signal 128a
  - wait: 1m
  - expect: {train 1: running at=right-129}
