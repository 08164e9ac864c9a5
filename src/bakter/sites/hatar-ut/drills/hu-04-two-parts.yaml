version: 1
title: An exit route releases behind V6, and then behind V8
site: hatar-ut
place: ferde-utca
rules: [HU-04]
steps:
  - do: route set M ady-endre
  - do: route set N II
    refused: HU-04
  - do: field occupy V3
  - do: field occupy V6
  - do: field clear V3
  - expect: {track V3: locked, point V5: locked}
  - do: field occupy exit
  - do: field clear V6
  - expect: {track V3: free, track V6: free, point V5: free, point V8: locked}
  - do: route set N II
  - do: field occupy V8
  - do: field clear exit
  - expect: {track exit: locked}
  - do: field occupy ady-endre
  - do: field clear V8
  - expect: {track exit: free, point V8: free}
