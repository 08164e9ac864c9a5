version: 1
title: Into an isolated circuit goes only a train that is known to need no wire
site: szajol-mezotur
place: tiszatenyo
rules: [SM-36]
steps:
  - do: circuit isolate left
  - do: route set B IV
    refused: SM-36
  - do: field train 2 --at A
  - do: route set A V
  - wait: 3m
  - expect: {train 2: standing at=V}
  - do: route set ketpo/D szajol-left
  - do: route set E IV --confirm
  - do: field train 1 --at 93a --pantographs 1
  - wait: 5m
  - expect: {signal E: stop, train 1: standing at=left-78}
