version: 1
title: A line keeps its direction, and a crossing stays closed, while each service restarts around a train
site: szajol-mezotur
place: ketpo
rules: [G-14, SM-03, SM-05]
steps:
  - do: line turn tiszatenyo-ketpo-left even
  - do: field train 2 --at 90b
  - wait: 40s
  - do: service kill interlocking
  - expect: {signal 110b: stop, crossing AS98: closed}
  - wait: 5s
  - do: service start interlocking
  - expect: {line tiszatenyo-ketpo-left: even occupied, signal 110b: proceed, signal 111a: stop, crossing AS98: closed}
  - do: service kill crossings
  - expect: {crossing AS98: closed, signal 146b: stop}
  - wait: 5s
  - do: service start crossings
  - expect: {crossing AS98: closed, signal 146b: proceed}
  - do: service kill signals
  - expect: {signal 110b: stop}
  - do: service start signals
  - do: service kill points
  - do: service start points
  - do: service kill traffic
  - do: service start traffic
  - do: service kill simulator
  - wait: 5s
  - do: service start simulator
  - expect: {signal 110b: proceed, crossing AS98: closed}
  - wait: 10m
  - expect: {train 2: standing at=left-166, crossing AS98: open, crossing AS152: open, signal 90b: proceed}
  - expect: {alarm left-occupied: none, alarm crossing-failed: none, alarm passed-at-stop: none}
