version: 1
title: Call-on lasts 90 s when the section behind the signal shows occupied
site: szajol-mezotur
place: tiszatenyo
rules: [SM-13]
steps:
  - do: field occupy neck-A
  - do: route set A III --call-on
  - do: signal call-on A --confirm
  - wait: 89s
  - expect: {signal A: call-on, signal 40a: proceed expect-stop}
  - wait: 2s
  - expect: {signal A: stop}
  - do: signal call-on A --confirm
  - do: signal stop A
  - expect: {signal A: stop, counter call-on: "2", counter signal-stop: "1"}
  # With that section clear it waits for its train, however long.
  - do: field clear neck-A
  - do: signal call-on A --confirm
  - wait: 5m
  - expect: {signal A: call-on}
  - do: field occupy neck-A
  - expect: {signal A: stop}
