version: 1
title: Pécs felső's central points, its key-locked siding and its closed track
site: pecs-pecsvarad
place: pecs-felso
rules: [PP-03]
steps:
  - do: point throw 6 diverging
  - {do: point throw 4 diverging, refused: PP-03}
  - {do: route set A IV, refused: true}
  - do: keys insert pecs-felso
  - {do: key unlock VS2, refused: PP-03}
  - {do: key unlock VS1, refused: PP-03}
  - do: key unlock 4
  - do: key unlock VS2
  - {do: route set A II, refused: PP-03}
  - {do: route set A II --call-on, refused: PP-03}
  - do: key lock VS2
  - do: key lock 4
  - do: route set A II
  - {do: key unlock 4, refused: true}
  - do: key unlock 3
  - do: key unlock VS1
  - expect: {keys pecs-felso: in open, keys pecsvarad: out normal}
