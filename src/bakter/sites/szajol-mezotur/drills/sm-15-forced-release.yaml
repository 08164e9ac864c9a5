version: 1
title: A forced release is confirmed, counted and delayed, and frees no point under a train
site: szajol-mezotur
place: tiszatenyo
rules: [SM-15]
steps:
  - do: field train 2 --at A --length 20
  - do: route set A II
  - wait: 35s
  - do: field fail train 2
  - wait: 30s
  - expect: {train 2: standing, point 8: occupied}
  - do: route release A
    refused: SM-15
  - do: route release A --confirm
  - expect: {counter forced-release: "1"}
  - wait: 119s
  - expect: {track II: locked}
  - wait: 2s
  - expect: {track II: free, point 14: free, point 19: free, point 8: locked occupied}
