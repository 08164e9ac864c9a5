version: 1
title: K alone has a call-on, which takes a tram onto a track that shows occupied
site: hatar-ut
place: ferde-utca
rules: [HU-05, SM-13]
steps:
  - do: field occupy I
  - do: field train 4201 --at K
  - do: route set K I
    refused: G-02
  - do: route set K I --call-on
  - do: signal call-on K
    refused: true
  - expect: {signal K: stop}
  - do: signal call-on K --confirm
  - expect: {signal K: call-on}
  - wait: 1m
  - expect: {signal K: stop, train 4201: standing at=I, point V5: free}
  - do: route set M ady-endre
  - do: signal call-on M --confirm
    refused: HU-05
