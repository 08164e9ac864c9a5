# The line from Szajol to Mezőtúr, after MÁV's instruction for its remote control and that instruction's annexes.
# Signals, crossings, platforms and usable lengths are the annexes'. Their drawings are missing, so the
# throats of Tiszatenyő and Kétpó are pieced together, and the ends at Mezőtúr and Martfű are ours.
# A piece of open line is named after its track and the hectometre in which it begins.
version: 1
id: szajol-mezotur
name: Szajol–Mezőtúr
kind: railway
timetable: timetable.yaml

agency: {name: MÁV, url: "https://www.mavcsoport.hu", assumed: [name, url]}
geography:
  places:
    tiszatenyo: {lat: 47.14, lon: 20.371, assumed: [lat, lon]}
    pusztapo: {lat: 47.093, lon: 20.462, assumed: [lat, lon]}
    ketpo: {lat: 47.078, lon: 20.491, assumed: [lat, lon]}
    csugar: {lat: 47.053, lon: 20.541, assumed: [lat, lon]}
  neighbours:
    szajol: {name: Szajol, edges: [szajol-right, szajol-left], lat: 47.177, lon: 20.299, assumed: [lat, lon]}
    mezotur: {name: Mezőtúr, edges: [mezotur-right, mezotur-left], lat: 47.013, lon: 20.62, assumed: [lat, lon]}
    martfu: {name: Martfű, edges: [martfu], lat: 47.017, lon: 20.293, assumed: [lat, lon]}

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
  szajol-right: {length: 2243, end: both, draw: [[0, 3], [5.4, 3]], label: {en: Szajol, hu: Szajol}}
  right-22: {length: 1840, draw: [[5.4, 3], [12.6, 3]]}
  right-40: {length: 124, draw: [[12.6, 3], [14.8, 3]]}
  AS42-right: {length: 20}
  right-42: {length: 1606, draw: [[15.7, 3], [17.4, 3]]}
  szajol-left: {length: 2016, end: both, draw: [[0, 1.5], [3.2, 1.5]], label: {en: Szajol, hu: Szajol}}
  left-20: {length: 227, section: szajol-left, draw: [[3.2, 1.5], [5.4, 1.5]]}
  left-22: {length: 165, draw: [[5.4, 1.5], [7.6, 1.5]]}
  left-24: {length: 1675, section: left-22, draw: [[7.6, 1.5], [12.6, 1.5]]}
  left-40: {length: 124, draw: [[12.6, 1.5], [14.8, 1.5]]}
  AS42-left: {length: 20}
  left-42: {length: 1606, draw: [[15.7, 1.5], [17.4, 1.5]]}
  right-78: {length: 1352, draw: [[50.6, 3], [52.4, 3]], draw_continued: [[0, 11.6], [2.8, 11.6]]}
  right-91: {length: 674, draw: [[2.8, 11.6], [5.3, 11.6]]}
  AS98-right: {length: 20}
  right-98: {length: 1178, draw: [[6.2, 11.6], [8.7, 11.6]]}
  right-110: {length: 1872, draw: [[8.7, 11.6], [15.5, 11.6]]}
  right-129: {length: 1872, draw: [[15.5, 11.6], [20.7, 11.6]]}
  right-147: {length: 216, draw: [[20.7, 11.6], [23.2, 11.6]]}
  pusztapo-end-right: {length: 14, section: right-147, draw: [[25.4, 11.6], [25.7, 11.6]]}
  AS152-right: {length: 20}
  right-152: {length: 1372, draw: [[26.6, 11.6], [29.2, 11.6]]}
  right-166: {length: 1097, draw: [[29.2, 11.6], [32.5, 11.6]]}
  ketpo-end-right: {length: 3, section: right-166, draw: [[35, 11.6], [37, 11.6]]}
  left-78: {length: 1352, draw: [[50.6, 1.5], [52.4, 1.5]], draw_continued: [[0, 10.4], [2.8, 10.4]]}
  left-91: {length: 674, draw: [[2.8, 10.4], [5.3, 10.4]]}
  AS98-left: {length: 20}
  left-98: {length: 1178, draw: [[6.2, 10.4], [8.7, 10.4]]}
  left-110: {length: 1872, draw: [[8.7, 10.4], [15.5, 10.4]]}
  left-129: {length: 1872, draw: [[15.5, 10.4], [20.7, 10.4]]}
  left-147: {length: 216, draw: [[20.7, 10.4], [23.2, 10.4]]}
  pusztapo-end-left: {length: 14, section: left-147, draw: [[25.4, 10.4], [25.7, 10.4]]}
  AS152-left: {length: 20}
  left-152: {length: 1372, draw: [[26.6, 10.4], [29.2, 10.4]]}
  left-166: {length: 1097, draw: [[29.2, 10.4], [32.5, 10.4]]}
  ketpo-end-left: {length: 3, section: left-166, draw: [[35, 10.4], [37, 10.4]]}
  right-193: {length: 1350, draw: [[50.6, 11.6], [52.4, 11.6]], draw_continued: [[0, 16.6], [2.8, 16.6]]}
  right-207: {length: 1613, draw: [[2.8, 16.6], [6.5, 16.6]]}
  AS223-right: {length: 20}
  right-223: {length: 10, draw: [[7.4, 16.6], [7.7, 16.6]]}
  csugar-end-right: {length: 16, section: right-223, draw: [[10.2, 16.6], [12.7, 16.6]]}
  right-226: {length: 1790, draw: [[12.7, 16.6], [19.7, 16.6]]}
  right-244: {length: 724, draw: [[19.7, 16.6], [22.3, 16.6]]}
  AS251-right: {length: 20}
  right-251: {length: 1040, draw: [[23.2, 16.6], [25.8, 16.6]]}
  right-262: {length: 1766, draw: [[25.8, 16.6], [31, 16.6]]}
  mezotur-right: {length: 1830, end: both, assumed: [length], draw: [[31, 16.6], [36.6, 16.6]], label: {en: Mezőtúr, hu: Mezőtúr}}
  left-193: {length: 1350, draw: [[50.6, 10.4], [52.4, 10.4]], draw_continued: [[0, 15.4], [2.8, 15.4]]}
  left-207: {length: 1613, draw: [[2.8, 15.4], [6.5, 15.4]]}
  AS223-left: {length: 20}
  left-223: {length: 10, draw: [[7.4, 15.4], [7.7, 15.4]]}
  csugar-end-left: {length: 16, section: left-223, draw: [[10.2, 15.4], [12.7, 15.4]]}
  left-226: {length: 1790, draw: [[12.7, 15.4], [19.7, 15.4]]}
  left-244: {length: 724, draw: [[19.7, 15.4], [22.3, 15.4]]}
  AS251-left: {length: 20}
  left-251: {length: 1040, draw: [[23.2, 15.4], [25.8, 15.4]]}
  left-262: {length: 1766, draw: [[25.8, 15.4], [31, 15.4]]}
  mezotur-left: {length: 1830, end: both, assumed: [length], draw: [[31, 15.4], [36.6, 15.4]], label: {en: Mezőtúr, hu: Mezőtúr}}
  martfu-6: {length: 4950, speed: 80, max_pantographs: 0, assumed: [speed], cites: {max_pantographs: SM-36}, draw: [[50.6, 6], [52.4, 6]], draw_continued: [[40, 16], [45, 16]]}
  martfu-55: {length: 800, speed: 80, max_pantographs: 0, assumed: [speed], cites: {max_pantographs: SM-36}, draw: [[45, 16], [46.4, 16]]}
  AS63-martfu: {length: 20, speed: 80, max_pantographs: 0, assumed: [speed], cites: {max_pantographs: SM-36}}
  martfu-64: {length: 800, speed: 80, max_pantographs: 0, assumed: [speed], cites: {max_pantographs: SM-36}, draw: [[47.3, 16], [48.7, 16]]}
  martfu:
    draw: [[48.7, 16], [52.2, 16]]
    label: {en: Martfű, hu: Martfű}
    length: 1800
    end: both
    speed: 80
    max_pantographs: 0
    assumed: [length, speed]
    cites: {max_pantographs: SM-36}

lines:
  szajol-tiszatenyo-right:
    label: {en: Szajol–Tiszatenyő right, hu: Szajol–Tiszatenyő jobb}
    draw: [9.2, 3.6]
    between: [szajol-right, right-42]
    rests: even
    beside: szajol-tiszatenyo-left
    loads: {"77": barred}
    cites: {rests: SM-03, loads: SM-35}
  szajol-tiszatenyo-left:
    label: {en: Szajol–Tiszatenyő left, hu: Szajol–Tiszatenyő bal}
    draw: [9.85, 0.9]
    between: [szajol-left, left-42]
    rests: odd
    beside: szajol-tiszatenyo-right
    loads: {"77": barred}
    cites: {rests: SM-03, loads: SM-35}
  tiszatenyo-ketpo-right:
    label: {en: Tiszatenyő–Kétpó right, hu: Tiszatenyő–Kétpó jobb}
    draw: [12.1, 12.2]
    between: [right-78, ketpo-end-right]
    rests: even
    beside: tiszatenyo-ketpo-left
    loads: {"77": barred, "88": barred}
    cites: {rests: SM-03, loads: SM-35}
  tiszatenyo-ketpo-left:
    label: {en: Tiszatenyő–Kétpó left, hu: Tiszatenyő–Kétpó bal}
    draw: [12.1, 9.8]
    between: [left-78, ketpo-end-left]
    rests: odd
    beside: tiszatenyo-ketpo-right
    loads: {"77": barred}
    cites: {rests: SM-03, loads: SM-35}
  ketpo-mezotur-right:
    label: {en: Kétpó–Mezőtúr right, hu: Kétpó–Mezőtúr jobb}
    draw: [16.2, 17.2]
    between: [right-193, mezotur-right]
    rests: even
    beside: ketpo-mezotur-left
    loads: {"77": barred}
    cites: {rests: SM-03, loads: SM-35}
  ketpo-mezotur-left:
    label: {en: Kétpó–Mezőtúr left, hu: Kétpó–Mezőtúr bal}
    draw: [16.2, 14.8]
    between: [left-193, mezotur-left]
    rests: odd
    beside: ketpo-mezotur-right
    loads: {"77": barred, "88": slow}
    cites: {rests: SM-03, loads: SM-35}
  tiszatenyo-martfu:
    label: {en: Tiszatenyő–Martfű, hu: Tiszatenyő–Martfű}
    draw: [42.5, 15.4]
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
  # The controller sits here. Szajol's own tracks are not part of the site.
  szajol:
    name: Szajol
    books: {keeps: [train, telephone, fault, incident, orders, electrical], whole_site: true}

  tiszatenyo:
    name: Tiszatenyő
    books: {keeps: [train, fault], while_attended: true, cites: {while_attended: SM-30}}
    draw: [22, -0.5]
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
      I: {length: 687, no_stopping_over: 682, cites: {no_stopping_over: SM-01}, draw: [[30.2, 6], [36.6, 6]]}
      II: {length: 725, no_stopping_over: 724, platform: true, cites: {no_stopping_over: SM-01}, draw: [[30.2, 4.5], [36.6, 4.5]]}
      III:
        draw: [[30.2, 3], [36.6, 3]]
        length: 902
        no_stopping_over: 902
        platform: true
        loads: {"77": barred, "88": slow}
        cites: {no_stopping_over: SM-01, loads: SM-35}
      IV: {length: 759, no_stopping_over: 754, platform: true, cites: {no_stopping_over: SM-01}, draw: [[30.2, 1.5], [36.6, 1.5]]}
      V: {length: 692, no_stopping_over: 692, platform: true, cites: {no_stopping_over: SM-01}, draw: [[30.2, 0], [36.6, 0]]}
      VI:
        draw: [[31.4, 7.2], [36.6, 7.2]]
        length: 168
        end: buffer
        shunt_only: true
        max_length: 168
        max_pantographs: 0
        cites: {max_length: SM-01, max_pantographs: SM-36}
      neck-A: {length: 157, shunt_limit: true, draw: [[17.4, 3], [19.4, 3]]}
      neck-B: {length: 192, shunt_limit: true, draw: [[17.4, 1.5], [19.4, 1.5]]}
      neck-C: {length: 278, shunt_limit: true, max_pantographs: 0, cites: {max_pantographs: SM-36}, draw: [[46, 4.5], [47.7, 4.5], [49.2, 6], [49.4, 6]]}
      neck-D: {length: 289, shunt_limit: true, draw: [[47.4, 3], [49.4, 3]]}
      neck-E: {length: 254, shunt_limit: true, draw: [[47.4, 1.5], [49.4, 1.5]]}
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
      V-in: {length: 122, section: "12", draw: [[29.2, 0], [30.2, 0]]}
      I-out: {length: 56, section: "19", draw: [[36.6, 6], [37.2, 6]]}
      II-out: {length: 61, section: "19"}
      III-out: {length: 57, section: "11"}
      IV-out: {length: 56, section: "17"}
      V-out: {length: 56, section: "17", draw: [[36.6, 0], [37.2, 0]]}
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
      C-in: {length: 35, section: SR3-martfu, draw: [[50.3, 6], [50.6, 6]]}
      D-in: {length: 17, section: SR1-right, draw: [[50.3, 3], [50.6, 3]]}
      E-in: {length: 17, section: SR1-left, draw: [[50.3, 1.5], [50.6, 1.5]]}

    points:
      1: {draw: [46.7, 1.5]}
      2: {draw: [20.2, 3]}
      3: {draw: [45.2, 3]}
      4: {draw: [21.7, 1.5]}
      5: {draw: [45.4, 4.5]}
      6: {draw: [23.2, 1.5]}
      7: {draw: [43.9, 3]}
      8: {draw: [24.7, 3]}
      9: {draw: [42.7, 3]}
      10: {draw: [26, 3]}
      11: {draw: [41.4, 3]}
      12: {draw: [27.5, 1.5]}
      13: {draw: [41.2, 4.5]}
      14: {rest: diverging, draw: [27.5, 4.5]}
      15: {draw: [39.9, 1.5]}
      16: {rest: diverging, draw: [29, 6]}
      17: {draw: [38.7, 1.5]}
      19: {draw: [38.7, 4.5]}
      KS2: {kind: derailer, works_with: "16", length: 5, section: "16", draw: [30.2, 7.2]}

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
      right: {tracks: [I, II, III], draw: [39.6, 6.3]}
      left: {tracks: [IV, V], draw: [39.6, -0.5]}

  pusztapo:
    name: Pusztapó
    draw: [21.2, 8.7]
    tracks:
      right: {length: 250, platform: true, section: right-147, draw: [[23.2, 11.6], [25.4, 11.6]], label: {en: right, hu: jobb}}
      left: {length: 250, platform: true, section: left-147, draw: [[23.2, 10.4], [25.4, 10.4]], label: {en: left, hu: bal}}

  ketpo:
    name: Kétpó
    draw: [34.6, 8.7]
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
      halt-right: {length: 250, platform: true, section: right-166, draw: [[32.5, 11.6], [35, 11.6]], label: {en: right, hu: jobb}}
      halt-left: {length: 250, platform: true, section: left-166, draw: [[32.5, 10.4], [35, 10.4]], label: {en: left, hu: bal}}
      A-in: {length: 13, section: SR2-right, draw: [[37, 11.6], [39.5, 11.6]]}
      B-in: {length: 13, section: SR2-left, draw: [[37, 10.4], [39.5, 10.4]]}
      SR2-right: {length: 20}
      SR2-left: {length: 20}
      SR2-2: {length: 546, section: "2", draw: [[40.4, 11.6], [42, 11.6]]}
      SR2-4: {length: 581, section: "4", draw: [[40.4, 10.4], [42, 10.4]]}
      2-1: {length: 125, section: "1"}
      4-3: {length: 55, section: "3"}
      C-in: {length: 576, section: "1", draw: [[48, 11.6], [50.6, 11.6]]}
      D-in: {length: 611, section: "3", draw: [[48, 10.4], [50.6, 10.4]]}

    points:
      1: {draw: [47.2, 11.6]}
      2: {draw: [43, 11.6]}
      3: {draw: [46, 10.4]}
      4: {draw: [44.2, 10.4]}

    signals:
      A: {at: 180+21, call_on: true, automatic: true}
      B: {at: 180+21, call_on: true, automatic: true}
      C: {at: 193+71, call_on: true, automatic: true}
      D: {at: 193+71, call_on: true, automatic: true}

    crossings:
      SR2: {kind: barrier, at: 180+44, over: [SR2-right, SR2-left], cites: {over: SM-05}, assumed: [worked]}

  csugar:
    name: Csugar
    draw: [8.8, 13.8]
    tracks:
      right: {length: 250, platform: true, section: right-223, draw: [[7.7, 16.6], [10.2, 16.6]], label: {en: right, hu: jobb}}
      left: {length: 250, platform: true, section: left-223, draw: [[7.7, 15.4], [10.2, 15.4]], label: {en: left, hu: bal}}

passengers:
  late_from: 2m
  reminder_before: 3m
  assumed: [late_from, delay_step, news_before]
  kinds:
    S: {en: stopping train, hu: személyvonat}
    Martfű: {en: stopping train, hu: személyvonat}
    IC: {en: InterCity, hu: InterCity vonat}
  ends:
    szajol-right: {name: Szajol}
    szajol-left: {name: Szajol}
    mezotur-right: {name: Mezőtúr}
    mezotur-left: {name: Mezőtúr}
    martfu: {name: Martfű, hu_to: Martfűre, hu_from: Martfűről}
  places:
    tiszatenyo:
      zones:
        UB: {label: {en: hall, hu: utascarnok}}
        UK1: {label: {en: platform A, hu: A peron}, tracks: [II, III], walk: 5m}
        UK2: {label: {en: platform B, hu: B peron}, tracks: [IV, V], walk: 6m}
    pusztapo:
      zones: {platforms: {label: {en: platforms, hu: peronok}}}
      track_names: {right: 1, left: 2}
      # Even trains: within two minutes.
      announce_after: {tiszatenyo: 90s, ketpo: 0s}
      assumed: [track_names]
    ketpo:
      zones: {platforms: {label: {en: platforms, hu: peronok}}}
      track_names: {halt-right: 1, halt-left: 2}
      announce_after: {pusztapo: 0s, csugar: 2m}
      assumed: [track_names]
    csugar:
      zones: {platforms: {label: {en: platforms, hu: peronok}}}
      track_names: {right: 1, left: 2}
      # Entering the site stands for leaving Mezőtúr.
      announce_after: {ketpo: 2m, mezotur-left: 3m, mezotur-right: 3m}
      assumed: [track_names]

procedures:
  posts:
    controller: {title: {en: controller at Szajol, hu: szajoli forgalomirányító}, ours: true}
    crew: {title: {en: train crew, hu: vonatszemélyzet}}
    worker: {title: {en: foreman, hu: munkavezető}}
    attendant: {title: {en: attendant, hu: jelenlétes}}
    mezotur: {title: {en: controller at Mezőtúr, hu: mezőtúri forgalomirányító}}
    martfu: {title: {en: signaller at Martfű, hu: martfűi forgalmi szolgálattevő}}
    regional: {title: {en: regional controller, hu: területi főüzemirányító}}
  neighbours:
    szajol: {name: Szajol, tracks: [szajol-right, szajol-left]}
    mezotur: {name: Mezőtúr, tracks: [mezotur-right, mezotur-left]}
    martfu: {name: Martfű, tracks: [martfu]}
  messages_in: telephone

  sections:
    # One controller works both ends of this one, so nobody is asked.
    szajol-tiszatenyo:
      between: [szajol, tiszatenyo]
      lines: [szajol-tiszatenyo-right, szajol-tiszatenyo-left]
      rule: SM-04
      even: {accepted_by: controller, reported_by: controller, needs: &signed-in {signed-in: SM-09}}
      odd:
        accepted_by: controller
        reported_by: controller
        needs: *signed-in
        starts_with: &starting {order: SM-29, ready: SM-29, secured: SM-26}
    tiszatenyo-mezotur:
      between: [tiszatenyo, mezotur]
      lines: [tiszatenyo-ketpo-right, tiszatenyo-ketpo-left, ketpo-mezotur-right, ketpo-mezotur-left]
      rule: SM-04
      even:
        offered_by: controller
        accepted_by: mezotur
        reported_by: mezotur
        needs: *signed-in
        starts_with: *starting
        block_failed: &cab-signalling
          - en: Stop at Kétpó's entry signal. There, switch the cab signalling over, and report that.
            hu: Kétpó bejárati jelzőjénél álljon meg, ott kapcsolja át a vonatbefolyásolót, és ezt jelentse.
      odd:
        offered_by: mezotur
        accepted_by: controller
        reported_by: controller
        needs: *signed-in
        block_failed: *cab-signalling
    tiszatenyo-martfu:
      between: [tiszatenyo, martfu]
      lines: [tiszatenyo-martfu]
      rule: SM-04
      even: {offered_by: controller, accepted_by: martfu, reported_by: martfu, needs: *signed-in, starts_with: *starting}
      odd: {offered_by: martfu, accepted_by: controller, reported_by: controller, needs: *signed-in}

  # A made-up list.
  foremen: [track-foreman, signal-foreman]
  permits:
    point-maintenance:
      title: {en: point maintenance, hu: váltógondozás}
      rule: SM-10
      on: point
      holds: true
      warns: true
      asked_by: worker
      given_by: [controller]
    shunting:
      title: {en: shunting, hu: tolatás}
      rule: SM-25
      on: place
      asked_by: crew
      given_by: [controller]
      ends_with: {secured: SM-26}
      ending: {en: Every vehicle stands clear of the points., hu: Minden jármű a határjelzők között áll.}
    beyond-limit:
      title: {en: shunting beyond the limit, hu: tolatás a határjelzőn túl}
      rule: SM-25
      on: line
      holds: true
      asked_by: crew
      given_by: [controller]
      needs: {no-train: SM-25, permit shunting: SM-25}
    towards-martfu:
      title: {en: shunting towards Martfű, hu: tolatás Martfű felé}
      rule: SM-25
      on: line
      holds: true
      asked_by: crew
      given_by: [martfu, controller]
      needs: {no-train: SM-25, permit shunting: SM-25}
    break-up:
      title: {en: breaking up a train, hu: vonat feloszlatása}
      rule: SM-26
      on: train
      asked_by: crew
      given_by: [regional]
    crew-away:
      title: {en: leaving the train, hu: eltávozás a vonattól}
      rule: SM-29
      on: train
      asked_by: crew
      given_by: [controller]
    works:
      title: {en: works, hu: munkavégzés}
      rule: SM-28
      on: track
      asked_by: worker
      given_by: [controller]
      by_phone: &by-phone {listed: SM-28, recorder: SM-28}
    track-possession:
      title: {en: possession of a track, hu: állomási vágányzár}
      rule: SM-28
      on: track
      holds: true
      asked_by: worker
      given_by: [controller]
      by_phone: *by-phone
      ending: &fit {en: The track is clear and fit for trains., hu: A pálya szabad és járható.}
    line-possession:
      title: {en: possession of the open line, hu: nyíltvonali vágányzár}
      rule: SM-28
      on: line
      holds: true
      asked_by: worker
      given_by: [controller, mezotur]
      needs: {no-train: SM-28}
      by_phone: *by-phone
      ending: *fit
    martfu-possession:
      title: {en: possession of the Martfű line, hu: vágányzár Martfű felé}
      rule: SM-28
      on: line
      holds: true
      asked_by: worker
      given_by: [controller, martfu]
      needs: {no-train: SM-28}
      by_phone: *by-phone
      ending: *fit

  items:
    scotch: {title: {en: Lockable scotch, hu: Lezárható kocsifogó alátét}, rule: SM-26, count: 4, kept_at: tiszatenyo, kept_by: controller, secures: true}
    office-key: {title: {en: Key of Tiszatenyő's office, hu: A tiszatenyői iroda kulcsa}, rule: SM-26, kept_at: szajol, kept_by: controller}

  reports:
    box-opened:
      title: {en: the scotches' box is opened, hu: az alátétek ládája kinyitva}
      rule: SM-26
      then: [{title: {en: Report the box locked again, hu: A láda visszazárásának jelentése}, by: crew, within: 15m}]
    repair:
      title: {en: a repair is expected, hu: várható hibaelhárítás}
      rule: SM-08
      over: 2h
      then:
        - title: {en: Have the regional controller call out an attendant, hu: Jelenlétes kérése a főüzemirányítótól}
          by: controller
    attendant:
      title: {en: an attendant is on duty, hu: jelenlétes lépett szolgálatba}
      rule: SM-08
      when: attendant-on
      then: [{title: {en: Walk the station, hu: Az állomás bejárása}, by: attendant, within: 120m}]
    failed-crossing:
      title: {en: the crossing is unusable, hu: a sorompó használhatatlan}
      rule: SM-06
      when: crossing-failed
      then:
        - {title: {en: Tell the neighbouring stations, hu: A szomszédos állomások értesítése}, by: controller}
        - title: {en: "If it still shows white, switch it off or tell the drivers", hu: "Ha fehéren villog, kapcsolja le, vagy értesítse a mozdonyvezetőket"}
          by: controller
