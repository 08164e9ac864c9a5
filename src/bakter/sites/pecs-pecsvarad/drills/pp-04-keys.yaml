version: 1
title: Pécsvárad's locks open in their order, and the master keys come out only with all locked normal
site: pecs-pecsvarad
place: pecsvarad
rules: [PP-04]
steps:
  - expect:
      keys: out normal
      point 1: straight locked
      point 2: straight locked
      point 3: straight locked
      point 4: straight locked
      point 6: straight locked
      point 8: diverging locked
  - {do: key unlock 6, refused: PP-04}
  - {do: keys insert pecsvarad, by: crew}
  - expect: {keys: in normal}
  - {do: field throw 6 diverging, refused: PP-04}
  - {do: key unlock VS1, refused: PP-04}
  - {do: key unlock VS4, refused: PP-04}
  - {do: key unlock VS6, refused: PP-04}
  - {do: key unlock 6, by: crew}
  - {do: key unlock VS4, by: crew}
  - {do: field throw 6 diverging, by: crew}
  - {do: field throw VS4 off, by: crew}
  - expect: {keys: in open, point 6: diverging free, point VS4: off free}
  - {do: keys remove pecsvarad, refused: PP-04}
  - {do: key lock VS4, refused: PP-04}
  - do: field throw 6 straight
  - {do: key lock 6, refused: PP-04}
  - do: field throw VS4 on
  - do: key lock VS4
  - {do: keys remove pecsvarad, refused: PP-04}
  - do: key lock 6
  - {do: field throw 6 diverging, refused: PP-04}
  # The siding behind VS2 is closed. Its point can still be cleaned.
  - do: key unlock 2
  - {do: key unlock VS2, refused: PP-04}
  - do: key lock 2
  - do: keys remove pecsvarad
  - expect: {keys: out normal}
