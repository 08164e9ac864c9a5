version: 1
title: Tiszatenyő is worked by the controller or by its attendant, never by both
site: szajol-mezotur
place: tiszatenyo
rules: [SM-07, SM-08]
steps:
  - do: control tiszatenyo local --confirm
    refused: SM-07
  - do: attendant tiszatenyo on
    by: anna
  - expect: {equipment tiszatenyo: remote attended}
  - do: route set A III
    by: anna
    refused: SM-07
  - do: control tiszatenyo local --confirm
    by: anna
    refused: SM-07
  - do: control tiszatenyo local
    refused: SM-07
  - do: control tiszatenyo local --confirm
  - do: service kill interlocking
  - do: service start interlocking
  - expect: {equipment tiszatenyo: local attended}
  - do: route set A III
    refused: SM-07
  - do: route set ketpo/A mezotur-right
  - do: route set A III
    by: anna
  - do: signal stop A
  - expect: {signal A: stop}
  - do: attendant tiszatenyo off
    by: anna
    refused: SM-07
  - do: control tiszatenyo remote --confirm
  - do: attendant tiszatenyo off
    by: anna
  - do: route set A III
  - expect: {equipment tiszatenyo: remote not attended, signal A: proceed}
