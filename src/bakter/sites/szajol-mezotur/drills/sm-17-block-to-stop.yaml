version: 1
title: One act puts a line's block signals to stop, and they stay so until it is lifted
site: szajol-mezotur
rules: [SM-17]
steps:
  - do: field train 2 --at 110a
  - wait: 30s
  - do: block stop tiszatenyo-ketpo-right
  - expect: {signal 90a: stop, signal 128a: stop, signal 166a: stop, signal 131a: proceed, counter block-stop: "1"}
  - do: route set V3 mezotur-right
    refused: SM-17
  - wait: 4m
  - expect: {train 2: standing at=right-110}
  - do: block release tiszatenyo-ketpo-right
    refused: SM-17
  - do: block release tiszatenyo-ketpo-right --confirm
  - expect: {signal 128a: proceed}
  - do: signal stop 146a
  - wait: 4m
  - expect: {signal 146a: stop held, train 2: standing at=right-129}
  - do: route set 146a 166a
  - wait: 30s
  - expect: {signal 146a: not held, train 2: running}
