version: 1
title: Cancelling frees a route at once, after the delay, or not at all
site: hatar-ut
place: ferde-utca
rules: [G-08]
steps:
  - do: route set K I
  - do: route cancel K
  - expect: {signal K: stop, track I: free}
  - do: field occupy alighting
  - do: route set K I
  - do: route cancel K
  - wait: 29s
  - expect: {signal K: stop, track I: locked}
  - wait: 2s
  - expect: {track I: free}
  - do: route set K I
  - do: field occupy V5
  - do: route cancel K
  - wait: 5m
  - expect: {track I: locked, route K I: entered}
