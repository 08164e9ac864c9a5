version: 1
title: The route setter takes back the route of a train that is held after all
site: szajol-mezotur
place: tiszatenyo
rules: [G-13, G-16]
steps:
  - do: setter on
  - do: train add 7400 --from szajol-right --to mezotur-right --track III --leaves 10:08
  - wait: 7m50s
  - expect: {signal V3: proceed}
  - do: train hold 7400
  - wait: 3m
  - expect: {route V3 right-78: free, train 7400: standing held, signal V3: not manual}
  - do: train release 7400
  - wait: 1m
  - expect: {train 7400: running}
