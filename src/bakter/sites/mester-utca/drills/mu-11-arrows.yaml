title: The arrow beside the track of the first tram is lit, and none while traffic is silent
site: mester-utca
place: mester-utca
rules: [MU-11]
steps:
  - do: setter on
  - do: train add 5101 --from from-haller --to haller --track I --at 10:01 --leaves 10:12
  - do: train add 5151 --from from-haller --to haller --track II --at 10:03 --leaves 10:09
  - wait: 6m
  - expect: {arrow: track=II}
  - do: service kill traffic
  - expect: {arrow: dark}
  - do: service start traffic
  - do: train hold 5151
  - expect: {arrow: track=I}
  - do: train release 5151
  - expect: {arrow: track=II}
  - wait: 4m
  - expect: {arrow: track=I}
  - wait: 3m
  - expect: {arrow: dark}
