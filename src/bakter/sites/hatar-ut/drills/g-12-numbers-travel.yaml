version: 1
title: A number travels with its train from section to section
site: hatar-ut
place: ferde-utca
rules: [G-12, G-16]
steps:
  - do: field occupy alighting
  - do: train identify 4201 alighting
  - do: route set K I
  - do: field occupy V5
  - expect: {train 4201: at=V5}
  - do: field clear alighting
  - do: field occupy V4
  - do: field clear V5
  - do: field occupy I
  - do: field clear V4
  - expect: {train 4201: at=I}
