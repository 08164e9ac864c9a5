version: 1
title: A signal with a lamp out shows the next more restrictive aspect
site: szajol-mezotur
place: tiszatenyo
rules: [G-11]
steps:
  - do: route set A III
  - do: route set V3 mezotur-right
  - wait: 30s
  - do: field fail green-lamp A
  - expect: {signal A: proceed expect-stop, alarm lamp-failed A: open G-11}
  - do: field fail yellow-lamp A
  - expect: {signal A: stop, signal 40a: proceed expect-stop}
  - do: field repair signal A
  - expect: {signal A: stop, alarm lamp-failed A: none}
  - do: route cancel A
  - do: route set A II
  - wait: 10s
  - do: field fail speed-lamp A
  - expect: {signal A: stop, signal 40a: expect-stop}
  - do: field repair speed-lamp A
  - expect: {signal A: stop}
  - do: field fail red-lamp A
  - expect: {signal A: dark, signal 40a: proceed expect-stop}
  - do: signal call-on A --confirm
    refused: G-11
  - do: field train 1 --at A
  - wait: 1m
  - expect: {train 1: standing at=right-42}
  - do: route set A II
  - expect: {signal A: proceed speed-40}
