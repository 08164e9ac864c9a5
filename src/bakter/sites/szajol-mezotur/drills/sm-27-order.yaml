title: The driver of a light vehicle is ordered in writing to report
site: szajol-mezotur
place: tiszatenyo
rules: [SM-27]
steps:
  - do: train add 98 --from szajol-right --to mezotur-right --at 10:09 --light --length 10
  - wait: 1s
  - expect: {run 98: due=compose}
  - do: order compose 98
  - expect: {order R1: covers=light}
