version: 1
title: S and T serve the tram that waits, and take turns
site: hatar-ut
place: ferde-utca
rules: [HU-06]
steps:
  - do: signal auto S on
  - do: signal auto T on
  - expect: {signal S: stop auto, signal T: stop auto}
  - do: field occupy from-ady-endre
  - expect: {signal S: proceed}
  - do: field occupy from-hatar-ut
  # One tram runs in and goes on, and another still waits at each signal.
  - do: field occupy V7
  - do: field occupy alighting
  - do: field clear V7
  - do: field clear alighting
  - expect: {signal T: proceed, signal S: stop}
  - do: field occupy V7
  - do: field occupy alighting
  - do: field clear V7
  - do: field clear alighting
  - expect: {signal S: proceed, signal T: stop}
