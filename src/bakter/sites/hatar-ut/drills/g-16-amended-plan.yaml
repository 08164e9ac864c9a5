version: 1
title: A person amends today's plan, and the route setter follows
site: hatar-ut
place: ferde-utca
rules: [G-16]
steps:
  - do: setter on
  - do: train add 4201 --from from-ady-endre --to ady-endre --track I --at 10:02
  - do: train add 4202 --from from-ady-endre --to ady-endre --at 10:03
  - do: train add 4202 --from from-ady-endre --to ady-endre
    refused: G-16
  - do: train cancel 4202
  - do: train delay 4201 5
  - do: train track 4201 II
  - do: train hold 4201
  - wait: 6m
  - expect: {train 4201: expected, train 4202: none}
  - wait: 6m
  - expect: {train 4201: standing held at=II}
  - do: train rename 4201 5201
  - do: train turn 5201 hatar-ut
  - do: train release 5201
  - wait: 5s
  - expect: {route M hatar-ut: cleared, train 4201: none, train 5201: to=hatar-ut}
  - wait: 2m
  - expect: {train 5201: none}
