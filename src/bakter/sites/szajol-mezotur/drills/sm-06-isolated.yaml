version: 1
title: A crossing is switched off only once the drivers know, and stays off until it is reset
site: szajol-mezotur
rules: [SM-06]
steps:
  - do: crossing isolate AS98
    refused: SM-06
  - do: crossing isolate AS98 --confirm
  - expect: {crossing AS98: failed isolated unusable, signal 90a: stop, signal 111a: stop}
  - do: service kill crossings
  - do: service start crossings
  - expect: {crossing AS98: isolated unusable, signal 90a: stop}
  - do: crossing reset AS98
  - expect: {crossing AS98: open not unusable, signal 90a: proceed, alarm crossing-failed AS98: none}
  - do: crossing reset AS98
    refused: G-15
