version: 1
title: Kétpó's signals set the straight route for each train, but never turn a line
site: szajol-mezotur
place: ketpo
rules: [SM-03, SM-05]
steps:
  - do: signal auto A on
  - do: signal auto D on
  - do: signal auto C on
  - expect: {signal A: stop auto, crossing SR2: open}
  - do: field train 2 --at 128a
  - do: field train 4 --at 90a
  - do: field train 1 --at 245a
  - wait: 15m
  - expect: {train 2: none, train 4: none, train 1: standing at=left-78, signal A: stop auto, crossing SR2: open}
  - do: line turn ketpo-mezotur-right odd
  - do: field train 6 --at A
  - wait: 2m
  - expect: {signal A: stop, line ketpo-mezotur-right: odd}
  - do: signal auto A off
  - do: line turn ketpo-mezotur-right even
  - wait: 1m
  - expect: {signal A: stop not auto, train 6: standing}
