version: 1
title: Keys and locks stay as they are over a restart
site: pecs-pecsvarad
place: pecsvarad
rules: [PP-04, G-14]
steps:
  - do: keys insert pecsvarad
  - do: key unlock 8
  - do: service kill interlocking
  - do: service kill points
  - do: service kill simulator
  - do: service start simulator
  - do: service start points
  - do: service start interlocking
  - expect: {keys: in open, point 8: diverging free, point 4: locked}
  - do: field throw 8 straight
  - {do: field throw 4 diverging, refused: PP-04}
  - {do: keys remove pecsvarad, refused: PP-04}
