version: 1
title: A signal clears only over points in position and clear sections
site: hatar-ut
place: ferde-utca
rules: [G-02]
steps:
  - do: field occupy II
  - do: route set K II
    refused: G-02
  - do: field clear II
  - do: route set K II
  - expect: {signal K: stop, point V5: moving locked}
  - wait: 3s
  - expect: {signal K: proceed, point V5: diverging locked}
  - do: route set N II
    refused: G-02
  - do: point throw V3 diverging
    refused: G-02
