version: 1
title: A refusal names every rule in the way, and changes nothing
site: hatar-ut
place: ferde-utca
rules: [G-15]
steps:
  - do: field occupy hatar-ut
  - do: point lock V5
  - do: route set L hatar-ut
    refused: G-02
  - do: route set L hatar-ut
    refused: G-04
  - wait: 10s
  - expect: {point V8: straight free, point V5: straight, track exit: free, route L hatar-ut: free}
