version: 1
title: Indicators show the approaches, signal N, and the machine of V8
site: hatar-ut
place: ferde-utca
rules: [HU-08]
steps:
  - expect: {indicator S: dark, indicator T: dark, indicator N: dark, indicator V8: lit straight}
  - do: field occupy from-hatar-ut
  - do: route set N II
  - expect: {indicator S: dark, indicator T: lit, indicator N: lit}
  - do: route cancel N
  - expect: {indicator N: dark}
  # The machine moves and the blades do not, so the indicator misleads.
  - do: field fail blades V8
  - do: field train 5201 --at M
  - do: route set M hatar-ut
  - wait: 28s
  - expect: {indicator V8: lit diverging, track ady-endre: occupied}
