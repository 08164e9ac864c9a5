version: 1
title: One train after another is called on over a point that falsely shows occupied
site: szajol-mezotur
place: tiszatenyo
rules: [SM-16, SM-15]
steps:
  - do: field occupy 12
  - do: field train 2 --at B
  - do: route set B IV --call-on
  - do: signal call-on B --confirm
  - wait: 7m
  - expect: {train 2: standing at=IV, point 12: locked}
  - do: route release B --confirm
  - do: point throw 12 diverging --override --confirm
    refused: G-04
  - wait: 121s
  - expect: {point 12: locked}
  - do: point throw 12 diverging --override --confirm
  - wait: 6s
  - do: field train 4 --at B
  - do: route set B V --call-on
  - wait: 6s
  - do: signal call-on B --confirm
  - wait: 7m
  - expect: {train 4: standing at=V}
