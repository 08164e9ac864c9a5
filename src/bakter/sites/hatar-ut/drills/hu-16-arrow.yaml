title: The arrow follows the tram that leaves first, and the operator can set it
site: hatar-ut
place: ferde-utca
rules: [HU-16]
steps:
  - do: setter on
  - do: train add 4201 --from from-ady-endre --to ady-endre --track I --at 10:01 --leaves 10:08
  - do: train add 5201 --from from-hatar-ut --to hatar-ut --track II --at 10:02 --leaves 10:10
  - expect: {arrow: dark auto}
  - wait: 4m
  - expect: {arrow: left track=I auto}
  - do: train delay 4201 4
  - expect: {arrow: right track=II auto}
  - do: arrow ferde-utca clear
  - expect: {arrow: dark by-hand}
  - do: arrow ferde-utca auto
  - expect: {arrow: right auto}
  - do: arrow ferde-utca left
  - do: service kill passenger-info
  - do: service start passenger-info
  - expect: {arrow: left by-hand}
  # The setting lasts until the tram that it points to has left.
  - wait: 7m
  - expect: {arrow: left by-hand, train 5201: not standing}
  - wait: 2m
  - expect: {arrow: dark auto}
