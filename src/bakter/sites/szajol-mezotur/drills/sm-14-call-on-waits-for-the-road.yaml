version: 1
title: Call-on is shown only once the crossing is closed
site: szajol-mezotur
place: ketpo
rules: [SM-14]
steps:
  - do: field occupy 2
  - do: route set A mezotur-right --call-on
  - do: signal call-on A --confirm
    refused: SM-14
  - wait: 26s
  - do: signal call-on A --confirm
  - expect: {signal A: call-on, crossing SR2: closed}
  - do: field fail crossing SR2
  - expect: {signal A: stop}
  - do: signal call-on A
    refused: SM-06
  - do: signal call-on A --confirm
  - expect: {signal A: call-on}
