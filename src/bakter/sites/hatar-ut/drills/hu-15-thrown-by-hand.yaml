version: 1
title: A remote point is thrown by hand only with the equipment off
site: hatar-ut
place: ferde-utca
rules: [HU-15]
steps:
  - do: equipment ferde-utca off
  - do: field throw V8 diverging
  - do: field throw V8 straight
  - do: equipment ferde-utca on
  - expect: {equipment ferde-utca: on}
  - do: route set S K
  - do: field throw V8 diverging
  - expect: {equipment ferde-utca: fault, signal S: stop, alarm equipment-fault: open HU-15}
