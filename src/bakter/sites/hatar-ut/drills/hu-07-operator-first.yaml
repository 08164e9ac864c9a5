version: 1
title: The operator's own entry is stored, and goes before the automatic one
site: hatar-ut
place: ferde-utca
rules: [HU-07]
steps:
  - do: signal auto S on
  - do: signal auto T on
  - do: field occupy alighting
  - do: field occupy from-ady-endre
  - do: route set T K
  - expect: {route T alighting: stored}
  - do: field clear alighting
  - expect: {signal T: proceed, signal S: stop}
