version: 1
title: A route ends at the next signal, a track's end or the line's end
site: hatar-ut
place: ferde-utca
rules: [G-01, HU-01]
steps:
  - do: route set S I
    refused: G-01
  - do: route set L II
    refused: G-01
  - do: route set S K
  - do: route set K I
  - do: route set M hatar-ut
  - wait: 5s
  - expect: {signal S: proceed, signal K: proceed, signal M: proceed}
  - expect: {track alighting: locked, track I: locked, track hatar-ut: locked, track II: free}
