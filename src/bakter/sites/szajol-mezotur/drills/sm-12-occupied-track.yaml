version: 1
title: A train is called on into an occupied track, in poor visibility only with an attendant
site: szajol-mezotur
place: tiszatenyo
rules: [SM-12, SM-13]
steps:
  - do: field train 2 --at V3
  - do: field train 4 --at A
  - do: route set A III
    refused: G-02
  - do: visibility poor
  - do: route set A III --call-on
    refused: SM-12
  - do: visibility good
  - do: route set A III --call-on
  - do: visibility poor
  - do: signal call-on A --confirm
    refused: SM-12
  - do: train authorise 4 --confirm
    refused: SM-12
  - do: attendant tiszatenyo on anna
  - do: signal call-on A
    refused: SM-13
  - do: signal call-on A --confirm
  - expect: {signal A: call-on, signal 40a: stop, counter call-on: "1"}
  - wait: 8m
  - expect: {signal A: stop, train 4: standing at=III, train 2: standing at=III, point 10: clear free, route A III: free}
