version: 1
title: V8 does not move in front of a tram that has no route
site: hatar-ut
place: ferde-utca
rules: [G-04]
steps:
  - do: field occupy exit
  - do: point throw V8 diverging
    refused: G-04
  - do: point throw V8 diverging --confirm
  - wait: 30s
  - expect: {point V8: diverging}
