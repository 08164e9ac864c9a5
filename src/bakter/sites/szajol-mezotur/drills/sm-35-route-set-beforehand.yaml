version: 1
title: A route that was set before its train's load was known goes back to stop
site: szajol-mezotur
place: tiszatenyo
rules: [SM-35]
steps:
  - do: route set A III
  - do: field train 2 --at A --load 88
  - expect: {signal A: stop, alarm not-admitted A: open SM-35}
  - do: route set A III
    refused: SM-35
  - do: route set A III --confirm
  - wait: 8m
  - expect: {train 2: standing at=III}
