version: 1
title: Spoken authority takes no electric train off the wires, and no train onto a closed line
site: szajol-mezotur
place: tiszatenyo
rules: [SM-36, SM-14]
steps:
  - do: route set V1 martfu
  - do: route set B IV
  - do: route set V3 mezotur-right
  - do: circuit isolate left
  - do: line close tiszatenyo-ketpo-right
  - do: field train 2 --at V1 --pantographs 1
  - do: field train 4 --at B --pantographs 1
  - do: field train 6 --at V3
  - wait: 1m
  - expect: {signal V1: stop, signal B: stop, signal V3: stop}
  - do: train authorise 2 --confirm
    refused: SM-36
  - do: train authorise 4 --confirm
    refused: SM-36
  - do: train authorise 6 --confirm
    refused: G-02
