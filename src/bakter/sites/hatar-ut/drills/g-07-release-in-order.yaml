version: 1
title: A route releases only behind a train that passes in running order
site: hatar-ut
place: ferde-utca
rules: [G-07]
steps:
  - do: route set K I
  # A flicker releases nothing.
  - do: field occupy V4
  - do: field clear V4
  - expect: {track V5: locked, track V4: locked, alarm out-of-turn V4: open G-07}
  - do: route set K I
  - do: field occupy V5
  - do: field occupy V4
  - expect: {track V5: locked}
  - do: field clear V5
  - expect: {track V5: free, point V5: free, track V4: locked}
  - do: field occupy I
  - do: field clear V4
  - expect: {track V4: free, track I: occupied free}
