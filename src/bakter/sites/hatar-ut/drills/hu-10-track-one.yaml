version: 1
title: Track I takes 36 m and one pantograph
site: hatar-ut
place: ferde-utca
rules: [HU-10]
steps:
  - do: field train 4201 --at K --length 37
  - do: route set K I
    refused: HU-10
  - do: field train 4202 --at S --length 27 --pantographs 2
  - do: route set K II --confirm
  - wait: 1m
  - do: route set S K
  - wait: 1m
  - do: route set K I
    refused: HU-10
  - do: train add 4203 --from from-hatar-ut --to hatar-ut --track I --length 40
    refused: HU-10
