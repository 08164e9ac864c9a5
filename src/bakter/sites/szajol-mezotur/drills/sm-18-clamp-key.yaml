title: A clamp's key has one keeper at a time
site: szajol-mezotur
place: tiszatenyo
rules: [SM-18]
steps:
  - do: point clamp 14 diverging attendant --confirm
  - wait: 1s
  - expect: {custody clamp-tiszatenyo/14: out keeper=attendant}
  - do: custody give clamp-14 foreman
    refused: SM-18
  - do: custody give clamp-14 foreman --from attendant
  - do: custody return clamp-14
    refused: SM-18
  - expect: {custody clamp-tiszatenyo/14: keeper=foreman}
