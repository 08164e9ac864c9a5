version: 1
title: Track IV holds three trams, and serves passengers with at most one stabled
site: hatar-ut
place: ulloi-ut
rules: [HU-19]
steps:
  - do: train add 5001 --from from-ulloi --to ulloi --track IV
  - do: train stable 5001
  - wait: 2m
  - do: train add 5002 --from from-ulloi --to ulloi --track IV --leaves 10:05
  - wait: 2m
  - expect: {train 5001: stabled at=IV, train 5002: standing at=IV}
  - do: train stable 5002
  - do: train add 5003 --from from-ulloi --to ulloi --track IV
    refused: HU-19
  - do: train add 5003 --from from-ulloi --to ulloi
  - do: train stable 5003 IV
  - wait: 2m
  - expect: {train 5003: stabled at=IV}
  - do: train add 5004 --from from-ulloi --to ulloi
  - do: train stable 5004 IV
    refused: HU-19
