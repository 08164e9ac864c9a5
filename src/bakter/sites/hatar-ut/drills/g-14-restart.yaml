version: 1
title: After a restart every lock stands, and only a train or a forced release frees it
site: hatar-ut
place: ferde-utca
rules: [G-14]
steps:
  - do: route set L ady-endre
  - wait: 5s
  - do: service kill interlocking
  - expect: {signal L: stop, point V5: diverging unknown}
  - do: service start interlocking
  - wait: 1m
  - expect: {signal L: stop, point V5: diverging locked, track exit: locked}
  - do: route cancel L
  - wait: 5m
  - expect: {track exit: locked}
  - do: route set L ady-endre
  - expect: {signal L: proceed}
  - do: service kill signals
  - expect: {signal L: stop}
  - do: service start signals
  - expect: {signal L: stop}
  - do: route release L --confirm
  - wait: 31s
  - expect: {track exit: free}
