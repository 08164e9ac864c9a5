version: 1
title: At Üllői út the driver throws V9, and the spring points lead out over V10
site: hatar-ut
place: ulloi-ut
rules: [HU-18]
steps:
  - do: point throw V9 diverging
    refused: HU-18
  - do: train add 5001 --from from-ulloi --to ulloi --track III --leaves 10:03
  - wait: 2m
  - expect: {train 5001: at=III, point V9: diverging, point V11: diverging}
  - do: field fail point V9
  - do: train add 5002 --from from-ulloi --to ulloi --track IV --leaves 10:06
  - wait: 3m
  - do: field repair point V9
  - expect:
      train 5001: none
      train 5002: at=IV
      point V9: straight
      point V12: diverging
      point V10: straight
  - wait: 3m
  - expect: {train 5002: none, point V10: diverging}
