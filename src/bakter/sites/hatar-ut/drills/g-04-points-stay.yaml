version: 1
title: No point moves under a train, a route or a lock
site: hatar-ut
place: ferde-utca
rules: [G-04]
steps:
  - do: field occupy V8
  - do: point throw V8 diverging
    refused: G-04
  - do: field clear V8
  - do: route set M ady-endre
  - do: point throw V8 diverging
    refused: G-04
  - do: route cancel M
  - do: point lock V8 for cleaning
    by: maintainer
  - do: point throw V8 diverging
    refused: G-04
  - do: route set M hatar-ut
    refused: G-04
  # Only its owner lifts a lock.
  - do: point unlock V8
    refused: G-04
  - do: point unlock V8
    by: maintainer
  - wait: 5s
  - expect: {point V8: straight free}
  - do: point throw V8 diverging
  - wait: 3s
  - expect: {point V8: diverging}
