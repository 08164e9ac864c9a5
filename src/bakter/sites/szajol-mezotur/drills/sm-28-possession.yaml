title: A possession of the line is given by both ends, and a speed restriction reaches each driver
site: szajol-mezotur
place: tiszatenyo
rules: [SM-28]
steps:
  - do: shift on mezotur
    by: neighbour
  - do: permit ask line-possession ketpo-mezotur-left 10:00 12:00 --phone
    by: stranger
    refused: SM-28
  - do: recorder off
  - do: permit ask line-possession ketpo-mezotur-left 10:00 12:00 --phone
    by: track-foreman
    refused: SM-28
  - do: recorder on
  - do: permit ask line-possession ketpo-mezotur-left 10:00 12:00 --phone
    by: track-foreman
  - do: permit grant P1 controller
  - expect: {permit P1: asked, line ketpo-mezotur-left: not closed}
  - do: permit grant P1 mezotur
  - expect: {line ketpo-mezotur-left: closed}
  - do: permit ask works right-207 10:00 12:00 --speed 60
  - do: permit grant P2
  - do: train add 702 --from szajol-right --to mezotur-right --at 10:09
  - wait: 1s
  - expect: {run 702: due=compose}
  - do: order compose 702
  - expect: {order R1: covers=P2}
  - do: permit end P1
    refused: SM-28
  - do: permit end P1 --confirm
  - expect: {line ketpo-mezotur-left: not closed}
