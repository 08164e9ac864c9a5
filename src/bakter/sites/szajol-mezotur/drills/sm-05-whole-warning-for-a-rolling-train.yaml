version: 1
title: A signal just before the road waits for the whole warning time if a train may be rolling up to it
site: szajol-mezotur
place: ketpo
rules: [SM-05]
steps:
  - do: field occupy right-166
  - do: route set A 192a
  - wait: 27s
  - expect: {crossing SR2: closed, signal A: stop}
  - wait: 4s
  - expect: {signal A: proceed}
