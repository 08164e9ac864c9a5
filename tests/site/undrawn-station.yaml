# Every kind of piece and signal, and no `draw` key.
version: 1
id: undrawn
name: Undrawn
kind: railway
places:
  station:
    name: Nowhere & <Beyond>
    layout:
      - [west, AE>, block-1, B1>, block-2, A>, "1.toe"]
      - ["1.straight", slip.a1]
      - [slip.b1, <K2, II, V2>, "2.straight"]
      - ["1.diverging", <K1, I, V1>, "2.diverging"]
      - ["2.toe", cross.a1]
      - [cross.b1, <B, east]
      - [spur, T1>, KS1, slip.a2]
      - [slip.b2, <K3, III]
      - [north, cross.a2]
      - [cross.b2, south]
    tracks:
      west: {length: 900, end: both}
      block-1: {length: 900}
      block-2: {length: 900}
      I: {length: 700, platform: true}
      II: {length: 700, platform: true}
      III: {length: 300, end: buffer}
      spur: {length: 100, end: buffer}
      east: {length: 900, end: both}
      north: {length: 300, end: in}
      south: {length: 300, end: out}
    points:
      "1": {}
      "2": {}
      slip: {kind: double-slip}
      KS1: {kind: derailer}
    diamonds:
      cross: {}
    signals:
      AE: {kind: distant}
      B1: {kind: block}
      A: {}
      B: {}
      K1: {}
      K2: {}
      K3: {}
      V1: {}
      V2: {}
      T1: {kind: shunt}
    lines:
      west: {between: [west, block-2]}
    circuits:
      main: {tracks: [I, II]}
    crossings:
      SR1: {kind: barrier, over: [east]}
    indicators:
      A: {shows: proceed, of: A}
