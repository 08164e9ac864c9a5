version: 1
title: The road signal at Angyal utca shows stop before A, B or C clears
site: mester-utca
rules: [MU-03]
steps:
  - do: route set C haller
  - wait: 4s
  - expect: {crossing angyal-utca: closing, signal C: stop}
  - wait: 2s
  - expect: {crossing angyal-utca: closed, signal C: proceed}
  - do: route cancel C
  - expect: {crossing angyal-utca: open}
  - do: field fail crossing angyal-utca
  - do: route set A I
  - wait: 1m
  - expect: {crossing angyal-utca: failed, signal A: stop, alarm crossing-failed: open}
