version: 1
title: Block signals keep following trains apart, and clear again by themselves
site: szajol-mezotur
rules: [SM-03]
steps:
  - do: field train 2 --at 110a
  - do: field train 4 --at 90a
  - wait: 30s
  - expect: {signal 110a: stop, signal 111b: stop}
  - wait: 12m
  - expect: {train 2: standing at=right-166, train 4: standing at=right-152, signal 166a: stop, signal 146a: stop}
  - expect: {signal 128a: proceed expect-stop, signal 110a: proceed expect-clear}
  - expect: {alarm passed-at-stop: none, alarm left-occupied: none}
