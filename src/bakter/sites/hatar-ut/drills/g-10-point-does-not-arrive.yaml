version: 1
title: A route whose point does not arrive fails, and leaves nothing locked
site: hatar-ut
place: ferde-utca
rules: [G-10]
steps:
  - do: route set M hatar-ut
  - wait: 1s
  - do: field fail point V8
  - wait: 8s
  - expect: {track exit: locked, signal M: stop}
  - wait: 2s
  - expect: {track exit: free, point V5: free, point V8: lost free, alarm route-failed: open G-10}
