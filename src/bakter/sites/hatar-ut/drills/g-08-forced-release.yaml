version: 1
title: A forced release is confirmed and delayed, and leaves a point under a train locked
site: hatar-ut
place: ferde-utca
rules: [G-08, SM-15]
steps:
  - do: route set K I
  - do: field occupy V5
  - do: route release K
    refused: SM-15
  - do: route release K --confirm
  - wait: 29s
  - expect: {track I: locked}
  - wait: 2s
  - expect: {track I: free, point V5: locked occupied}
  - do: field clear V5
  - expect: {point V5: free, route K I: free}
