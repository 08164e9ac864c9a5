version: 1
title: A distant signal follows the signal ahead
site: szajol-mezotur
rules: [G-11]
steps:
  - expect: {signal 23a: proceed, signal N: proceed expect-clear, signal 22b: stop, signal O: proceed expect-stop}
  - do: field occupy szajol-left
  - expect: {signal 23a: stop, signal N: proceed expect-stop}
  - do: field clear szajol-left
  - do: line turn szajol-tiszatenyo-left even
  - expect: {signal O: proceed expect-clear, signal N: proceed expect-stop}
  - do: field fail signal 22b
  - expect: {signal O: proceed expect-stop}
