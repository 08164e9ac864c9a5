version: 1
title: Each signal shows the speed at itself and at the next
site: szajol-mezotur
place: tiszatenyo
rules: [G-11]
steps:
  - expect: {signal A: stop, signal 40a: proceed expect-stop, signal 22a: proceed expect-clear}
  - do: route set A II
  - wait: 10s
  - expect: {signal A: proceed speed-40 expect-stop, signal 40a: proceed expect-40}
  - do: route cancel A
  - do: route set A III
  - wait: 10s
  - expect: {signal A: proceed expect-stop not speed-40, signal 40a: proceed expect-clear}
  - do: route set V3 mezotur-left
  - wait: 30s
  - expect: {signal V3: proceed speed-40 expect-clear, signal A: proceed expect-40}
  - do: route cancel V3
  - do: route set V3 mezotur-right
  - wait: 30s
  - expect: {signal V3: proceed expect-clear not speed-40, signal A: proceed expect-clear}
  - do: field occupy right-91
  - expect: {signal 90a: stop, signal V3: proceed expect-stop, signal A: proceed expect-clear}
