version: 1
title: Detection is not trusted with a light vehicle, so its driver's reports free the track and the road
site: szajol-mezotur
place: tiszatenyo
rules: [SM-27]
steps:
  - do: field train 9 --at E --length 8 --light
  - expect: {track left-78: clear unproven, signal 93a: stop}
  - do: route set E IV
    refused: SM-27
  - do: crossing close SR1
  - do: route set E IV
  - wait: 40s
  - expect: {signal E: stop, track IV: clear unproven}
  - do: route cancel E
  - expect: {point 17: locked}
  - wait: 3m
  - expect: {train 9: standing at=IV}
  - do: crossing open SR1 --confirm
    refused: SM-27
  - do: train complete 9
    refused: SM-27
  - do: train complete 9 --confirm
  - expect: {signal 93a: proceed, track IV: unproven}
  - do: route cancel E
  - expect: {route E IV: free}
  - do: route set B IV
    refused: SM-27
  - do: crossing open SR1 --confirm
  - expect: {crossing SR1: open}
