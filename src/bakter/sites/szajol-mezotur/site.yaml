# The line from Szajol to Mezőtúr, after MÁV's instruction for its remote control and that instruction's annexes.
# Signals, crossings, platforms and usable lengths are the annexes'. Their drawings are missing, so the
# throats of Tiszatenyő and Kétpó are pieced together, and the ends at Mezőtúr and Martfű are ours.
# A piece of open line is named after its track and the hectometre in which it begins.
version: 1
id: szajol-mezotur
name: Szajol–Mezőtúr
kind: railway
timetable: timetable.yaml

practice:
  speed: 120
  diverging_speed: 40
  release_delay: 120s
  point_throw: 5s
  point_timeout: 10s
  call_on_time: 90s
  overlap: 50
  overlap_release: 90s
  station_distance_speed: 40
  assumed: [diverging_speed, release_delay, point_throw, point_timeout, overlap, overlap_release]

layout:
  - [szajol-right, 22a>, <23b, right-22, 40a>, <41b, right-40, AS42-right, right-42]
  - [szajol-left, O>, left-20, 22b>, <23a, left-22, <N, left-24, 40b>, <41a, left-40, AS42-left, left-42]
  - [right-78, 90a>, <93b, right-91, AS98-right, right-98, 110a>, <111b, right-110, 128a>, <131b, right-129,
     146a>, <149b, right-147, pusztapo/right, pusztapo-end-right, AS152-right, right-152, 166a>, <167b,
     right-166, ketpo/halt-right, ketpo-end-right]
  - [left-78, 90b>, <93a, left-91, AS98-left, left-98, 110b>, <111a, left-110, 128b>, <131a, left-129,
     146b>, <149a, left-147, pusztapo/left, pusztapo-end-left, AS152-left, left-152, 166b>, <167a, left-166,
     ketpo/halt-left, ketpo-end-left]
  - [right-193, 206a>, <209b, right-207, AS223-right, right-223, csugar/right, csugar-end-right, 226a>,
     <227b, right-226, 244a>, <245b, right-244, AS251-right, right-251, 262a>, <263b, right-262, 278a>,
     <281b, mezotur-right]
  - [left-193, 206b>, <209a, left-207, AS223-left, left-223, csugar/left, csugar-end-left, 226b>, <227a,
     left-226, 244b>, <245a, left-244, AS251-left, left-251, 262b>, <263a, left-262, 278b>, <281a,
     mezotur-left]
  - [martfu-6, martfu-55, AS63-martfu, martfu-64, martfu]

tracks:
  szajol-right: {length: 2243, end: both}
  right-22: {length: 1840}
  right-40: {length: 124}
  AS42-right: {length: 20}
  right-42: {length: 1606}
  szajol-left: {length: 2016, end: both}
  left-20: {length: 227, section: szajol-left}
  left-22: {length: 165}
  left-24: {length: 1675, section: left-22}
  left-40: {length: 124}
  AS42-left: {length: 20}
  left-42: {length: 1606}
  right-78: {length: 1352}
  right-91: {length: 674}
  AS98-right: {length: 20}
  right-98: {length: 1178}
  right-110: {length: 1872}
  right-129: {length: 1872}
  right-147: {length: 216}
  pusztapo-end-right: {length: 14, section: right-147}
  AS152-right: {length: 20}
  right-152: {length: 1372}
  right-166: {length: 1097}
  ketpo-end-right: {length: 3, section: right-166}
  left-78: {length: 1352}
  left-91: {length: 674}
  AS98-left: {length: 20}
  left-98: {length: 1178}
  left-110: {length: 1872}
  left-129: {length: 1872}
  left-147: {length: 216}
  pusztapo-end-left: {length: 14, section: left-147}
  AS152-left: {length: 20}
  left-152: {length: 1372}
  left-166: {length: 1097}
  ketpo-end-left: {length: 3, section: left-166}
  right-193: {length: 1350}
  right-207: {length: 1613}
  AS223-right: {length: 20}
  right-223: {length: 10}
  csugar-end-right: {length: 16, section: right-223}
  right-226: {length: 1790}
  right-244: {length: 724}
  AS251-right: {length: 20}
  right-251: {length: 1040}
  right-262: {length: 1766}
  mezotur-right: {length: 1830, end: both, assumed: [length]}
  left-193: {length: 1350}
  left-207: {length: 1613}
  AS223-left: {length: 20}
  left-223: {length: 10}
  csugar-end-left: {length: 16, section: left-223}
  left-226: {length: 1790}
  left-244: {length: 724}
  AS251-left: {length: 20}
  left-251: {length: 1040}
  left-262: {length: 1766}
  mezotur-left: {length: 1830, end: both, assumed: [length]}
  martfu-6: {length: 4950, speed: 80, max_pantographs: 0, assumed: [speed], cites: {max_pantographs: SM-36}}
  martfu-55: {length: 800, speed: 80, max_pantographs: 0, assumed: [speed], cites: {max_pantographs: SM-36}}
  AS63-martfu: {length: 20, speed: 80, max_pantographs: 0, assumed: [speed], cites: {max_pantographs: SM-36}}
  martfu-64: {length: 800, speed: 80, max_pantographs: 0, assumed: [speed], cites: {max_pantographs: SM-36}}
  martfu:
    length: 1800
    end: both
    speed: 80
    max_pantographs: 0
    assumed: [length, speed]
    cites: {max_pantographs: SM-36}

lines:
  szajol-tiszatenyo-right:
    between: [szajol-right, right-42]
    rests: even
    beside: szajol-tiszatenyo-left
    loads: {"77": barred}
    cites: {rests: SM-03, loads: SM-35}
  szajol-tiszatenyo-left:
    between: [szajol-left, left-42]
    rests: odd
    beside: szajol-tiszatenyo-right
    loads: {"77": barred}
    cites: {rests: SM-03, loads: SM-35}
  tiszatenyo-ketpo-right:
    between: [right-78, ketpo-end-right]
    rests: even
    beside: tiszatenyo-ketpo-left
    loads: {"77": barred, "88": barred}
    cites: {rests: SM-03, loads: SM-35}
  tiszatenyo-ketpo-left:
    between: [left-78, ketpo-end-left]
    rests: odd
    beside: tiszatenyo-ketpo-right
    loads: {"77": barred}
    cites: {rests: SM-03, loads: SM-35}
  ketpo-mezotur-right:
    between: [right-193, mezotur-right]
    rests: even
    beside: ketpo-mezotur-left
    loads: {"77": barred}
    cites: {rests: SM-03, loads: SM-35}
  ketpo-mezotur-left:
    between: [left-193, mezotur-left]
    rests: odd
    beside: ketpo-mezotur-right
    loads: {"77": barred, "88": slow}
    cites: {rests: SM-03, loads: SM-35}
  tiszatenyo-martfu:
    between: [martfu-6, martfu]
    loads: {"77": barred, "99": conditions}
    cites: {rests: SM-04, loads: SM-35}

signals:
  # The delta junction is the neighbour's to work, so here its two signals only announce the next one.
  O: {kind: distant, at: 20+16, assumed: [kind]}
  N: {kind: distant, at: 24+08, assumed: [kind]}
  22a: {kind: block, at: 22+43}
  22b: {kind: block, at: 22+43}
  23a: {kind: block, at: 22+43}
  23b: {kind: block, at: 22+43}
  40a: {kind: block, at: 40+83}
  40b: {kind: block, at: 40+83}
  41a: {kind: block, at: 40+83}
  41b: {kind: block, at: 40+83}
  90a: {kind: block, at: 91+83}
  90b: {kind: block, at: 91+83}
  93a: {kind: block, at: 91+83}
  93b: {kind: block, at: 91+83}
  110a: {kind: block, at: 110+55}
  110b: {kind: block, at: 110+55}
  111a: {kind: block, at: 110+55}
  111b: {kind: block, at: 110+55}
  128a: {kind: block, at: 129+27}
  128b: {kind: block, at: 129+27}
  131a: {kind: block, at: 129+27}
  131b: {kind: block, at: 129+27}
  146a: {kind: block, at: 147+99}
  146b: {kind: block, at: 147+99}
  149a: {kind: block, at: 147+99}
  149b: {kind: block, at: 147+99}
  166a: {kind: block, at: 166+71}
  166b: {kind: block, at: 166+71}
  167a: {kind: block, at: 166+71}
  167b: {kind: block, at: 166+71}
  181a: {kind: block, at: 180+21}
  181b: {kind: block, at: 180+21}
  192a: {kind: block, at: 193+71}
  192b: {kind: block, at: 193+71}
  206a: {kind: block, at: 207+21}
  206b: {kind: block, at: 207+21}
  209a: {kind: block, at: 207+21}
  209b: {kind: block, at: 207+21}
  226a: {kind: block, at: 226+30}
  226b: {kind: block, at: 226+30}
  227a: {kind: block, at: 226+30}
  227b: {kind: block, at: 226+30}
  244a: {kind: block, at: 244+20}
  244b: {kind: block, at: 244+20}
  245a: {kind: block, at: 244+20}
  245b: {kind: block, at: 244+20}
  262a: {kind: block, at: 262+04}
  262b: {kind: block, at: 262+04}
  263a: {kind: block, at: 262+04}
  263b: {kind: block, at: 262+04}
  278a: {kind: block, at: 279+70}
  278b: {kind: block, at: 279+70}
  281a: {kind: block, at: 279+70}
  281b: {kind: block, at: 279+70}

crossings:
  AS42: {kind: barrier, worked: train, at: 42+17, over: [AS42-right, AS42-left]}
  AS98: {kind: barrier, worked: train, at: 98+67, over: [AS98-right, AS98-left]}
  AS152: {kind: barrier, worked: train, at: 152+89, over: [AS152-right, AS152-left]}
  AS223: {kind: barrier, worked: train, at: 223+44, over: [AS223-right, AS223-left]}
  AS251: {kind: barrier, worked: train, at: 251+54, over: [AS251-right, AS251-left], reports_to: Mezőtúr}
  AS63: {kind: barrier, worked: train, at: 63+93, over: [AS63-martfu], either_way: true, reports_to: Martfű}

places:
  tiszatenyo:
    name: Tiszatenyő
    local_control: true
    second_entry_waits: true
    assumed: [layout]
    by_hand:
      times:
        A: {I: 70m, II: 70m, III: 70m, IV: 80m, V: 80m}
        B: {I: 80m, II: 80m, III: 80m, IV: 60m, V: 60m}
        C: {I: 40m, II: 40m, III: 60m, IV: 80m, V: 80m}
        D: {I: 50m, II: 50m, III: 40m, IV: 75m, V: 75m}
        E: {I: 50m, II: 50m, III: 60m, IV: 50m, V: 50m}
      in_poor_visibility: 20m

    layout:
      # From Szajol.
      - [right-42, A>, neck-A, T2>, 2.toe]
      - [left-42, B>, neck-B, T4>, 4.straight]
      - [2.diverging, 4.diverging]
      - [2.straight, 2-8, 8.straight]
      - [4.toe, 4-6, 6.toe]
      - [6.diverging, 8.diverging]
      - [6.straight, 6-12, 12.toe]
      - [8.toe, 8-10, 10.toe]
      - [10.diverging, 10-14, 14.toe]
      - [14.straight, 16.toe]
      # The station's tracks.
      - [16.straight, KS2, VI-lead, <T6, VI]
      - [16.diverging, I-in, <K1, I, V1>, I-out, 19.diverging]
      - [14.diverging, II-in, <K2, II, V2>, II-out, 19.straight]
      - [10.straight, III-in, <K3, III, V3>, III-out, 11.straight]
      - [12.straight, IV-in, <K4, IV, V4>, IV-out, 17.straight]
      - [12.diverging, V-in, <K5, V, V5>, V-out, 17.diverging]
      # Towards Mezőtúr and Martfű.
      - [17.toe, 17-15, 15.toe]
      - [15.diverging, 11.diverging]
      - [19.toe, 19-13, 13.toe]
      - [13.diverging, 9.diverging]
      - [11.toe, 11-9, 9.straight]
      - [9.toe, 9-7, 7.toe]
      - [7.diverging, 5.diverging]
      - [13.straight, 13-5, 5.straight]
      - [7.straight, 7-3, 3.toe]
      - [3.diverging, 1.diverging]
      - [15.straight, 15-1, 1.straight]
      - [3.straight, <T1, neck-D, SR1-right, D-in, <D, right-78]
      - [1.toe, <T3, neck-E, SR1-left, E-in, <E, left-78]
      - [5.toe, <T5, neck-C, SR3-martfu, C-in, <C, martfu-6]

    tracks:
      # A track's length is that between its signals. Trains stop only within its usable length.
      I: {length: 687, no_stopping_over: 682, cites: {no_stopping_over: SM-01}}
      II: {length: 725, no_stopping_over: 724, platform: true, cites: {no_stopping_over: SM-01}}
      III:
        length: 902
        no_stopping_over: 902
        platform: true
        loads: {"77": barred, "88": slow}
        cites: {no_stopping_over: SM-01, loads: SM-35}
      IV: {length: 759, no_stopping_over: 754, platform: true, cites: {no_stopping_over: SM-01}}
      V: {length: 692, no_stopping_over: 692, platform: true, cites: {no_stopping_over: SM-01}}
      VI:
        length: 168
        end: buffer
        shunt_only: true
        max_length: 168
        max_pantographs: 0
        cites: {max_length: SM-01, max_pantographs: SM-36}
      neck-A: {length: 157, shunt_limit: true}
      neck-B: {length: 192, shunt_limit: true}
      neck-C: {length: 278, shunt_limit: true, max_pantographs: 0, cites: {max_pantographs: SM-36}}
      neck-D: {length: 289, shunt_limit: true}
      neck-E: {length: 254, shunt_limit: true}
      2-8: {length: 105, section: "8"}
      4-6: {length: 35, section: "6"}
      6-12: {length: 120, section: "12"}
      8-10: {length: 50, section: "8"}
      10-14: {length: 20, section: "14"}
      VI-lead: {length: 63, section: "16"}
      I-in: {length: 67, section: "16"}
      II-in: {length: 59, section: "14"}
      III-in: {length: 51, section: "10"}
      IV-in: {length: 55, section: "12"}
      V-in: {length: 122, section: "12"}
      I-out: {length: 56, section: "19"}
      II-out: {length: 61, section: "19"}
      III-out: {length: 57, section: "11"}
      IV-out: {length: 56, section: "17"}
      V-out: {length: 56, section: "17"}
      17-15: {length: 35, section: "15"}
      19-13: {length: 110, section: "13"}
      11-9: {length: 35, section: "9"}
      9-7: {length: 35, section: "7"}
      13-5: {length: 105, section: "5"}
      7-3: {length: 35, section: "3"}
      15-1: {length: 245, section: "1"}
      SR1-right: {length: 20}
      SR1-left: {length: 20}
      SR3-martfu: {length: 20}
      C-in: {length: 35, section: SR3-martfu}
      D-in: {length: 17, section: SR1-right}
      E-in: {length: 17, section: SR1-left}

    points:
      1: {}
      2: {}
      3: {}
      4: {}
      5: {}
      6: {}
      7: {}
      8: {}
      9: {}
      10: {}
      11: {}
      12: {}
      13: {}
      14: {rest: diverging}
      15: {}
      16: {rest: diverging}
      17: {}
      19: {}
      KS2: {kind: derailer, works_with: "16", length: 5, section: "16"}

    signals:
      A: {at: 58+33, call_on: true, shunts: true, assumed: [shunts]}
      B: {at: 58+33, call_on: true}
      C: {at: 6+33, call_on: true}
      D: {at: 78+31, call_on: true}
      E: {at: 78+31, call_on: true}
      K1: {at: 64+07, call_on: true, shunts: true, assumed: [shunts]}
      K2: {at: 63+64, call_on: true, shunts: true, assumed: [shunts]}
      K3: {at: 63+01, call_on: true, shunts: true, assumed: [shunts]}
      K4: {at: 63+40, call_on: true, shunts: true, assumed: [shunts]}
      K5: {at: 64+07, call_on: true, shunts: true, assumed: [shunts]}
      V1: {at: 70+94, call_on: true, shunts: true, assumed: [shunts]}
      V2: {at: 70+89, call_on: true, shunts: true, assumed: [shunts]}
      V3: {at: 72+03, call_on: true, shunts: true, assumed: [shunts]}
      V4: {at: 70+99, call_on: true, shunts: true, assumed: [shunts]}
      V5: {at: 70+99, call_on: true, shunts: true, assumed: [shunts]}
      # The annex lists no shunt signals. These stand for the leave that each shunting move is given.
      T1: {kind: shunt, assumed: [kind]}
      T2: {kind: shunt, assumed: [kind]}
      T3: {kind: shunt, assumed: [kind]}
      T4: {kind: shunt, assumed: [kind]}
      T5: {kind: shunt, assumed: [kind]}
      T6: {kind: shunt, assumed: [kind]}

    crossings:
      SR1: {kind: barrier, at: 78+04, over: [SR1-right, SR1-left], cites: {over: SM-05}, assumed: [worked]}
      SR3: {kind: lights, at: 5+88, over: [SR3-martfu], cites: {over: SM-05}, assumed: [worked]}

    circuits:
      right: {tracks: [I, II, III]}
      left: {tracks: [IV, V]}

  pusztapo:
    name: Pusztapó
    tracks:
      right: {length: 250, platform: true, section: right-147}
      left: {length: 250, platform: true, section: left-147}

  ketpo:
    name: Kétpó
    assumed: [layout]
    layout:
      - [ketpo-end-right, A>, <181b, A-in, SR2-right, SR2-2, 2.toe]
      - [ketpo-end-left, B>, <181a, B-in, SR2-left, SR2-4, 4.straight]
      - [2.diverging, 4.diverging]
      - [2.straight, 2-1, 1.straight]
      - [4.toe, 4-3, 3.toe]
      - [3.diverging, 1.diverging]
      - [1.toe, C-in, 192a>, <C, right-193]
      - [3.straight, D-in, 192b>, <D, left-193]

    tracks:
      halt-right: {length: 250, platform: true, section: right-166}
      halt-left: {length: 250, platform: true, section: left-166}
      A-in: {length: 13, section: SR2-right}
      B-in: {length: 13, section: SR2-left}
      SR2-right: {length: 20}
      SR2-left: {length: 20}
      SR2-2: {length: 546, section: "2"}
      SR2-4: {length: 581, section: "4"}
      2-1: {length: 125, section: "1"}
      4-3: {length: 55, section: "3"}
      C-in: {length: 576, section: "1"}
      D-in: {length: 611, section: "3"}

    points: {1: {}, 2: {}, 3: {}, 4: {}}

    signals:
      A: {at: 180+21, call_on: true, automatic: true}
      B: {at: 180+21, call_on: true, automatic: true}
      C: {at: 193+71, call_on: true, automatic: true}
      D: {at: 193+71, call_on: true, automatic: true}

    crossings:
      SR2: {kind: barrier, at: 180+44, over: [SR2-right, SR2-left], cites: {over: SM-05}, assumed: [worked]}

  csugar:
    name: Csugar
    tracks:
      right: {length: 250, platform: true, section: right-223}
      left: {length: 250, platform: true, section: left-223}
