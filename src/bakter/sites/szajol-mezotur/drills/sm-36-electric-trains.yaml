version: 1
title: No electric train is sent where there is no wire, or no current
site: szajol-mezotur
place: tiszatenyo
rules: [SM-36]
steps:
  - do: field train 2 --at V1 --pantographs 1
  - do: route set V1 martfu
    refused: SM-36
  - do: route set V1 neck-C --shunt
    refused: SM-36
  - do: field train 4 --at T4 --length 20 --pantographs 1
  - do: route set T4 VI
    refused: SM-36
  - do: field train 1 --at D --pantographs 1
  - do: route set D III
  - do: circuit isolate right
  - wait: 30s
  - expect: {circuit right: isolated, signal D: stop, alarm not-admitted D: open SM-36}
  - do: route set D III --confirm
    refused: SM-36
  - do: circuit energise right
    refused: SM-36
  - do: circuit energise right --confirm
  - do: route set D III
  - expect: {signal D: proceed}
