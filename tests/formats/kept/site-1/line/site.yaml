# The line from Kiskőrös to Kiskunhalas, after MÁV's instruction for its hot-box detector.
# The instruction gives the stations' order, the detector's chainage and the limits. The single track,
# its block, the stations' layouts, the two neighbours and every other chainage are ours.
# A piece of open line is named after the hectometre in which it begins.
version: 1
id: kiskoros-kiskunhalas
name: Kiskőrös–Kiskunhalas
kind: railway
timetable: timetable.yaml
assumed: [layout]

agency: {name: MÁV, url: "https://www.mavcsoport.hu", assumed: [name, url]}
geography:
  places:
    kiskoros: {lat: 46.625, lon: 19.299, assumed: [lat, lon]}
    soltvadkert: {lat: 46.572, lon: 19.379, assumed: [lat, lon]}
    pirto: {lat: 46.509, lon: 19.437, assumed: [lat, lon]}
    kiskunhalas: {lat: 46.431, lon: 19.496, assumed: [lat, lon]}
  neighbours:
    tabdi: {name: Tabdi, edges: [tabdi], lat: 46.679, lon: 19.309, assumed: [lat, lon]}
    balotaszallas: {name: Balotaszállás, edges: [balotaszallas], lat: 46.375, lon: 19.53, assumed: [lat, lon]}

practice:
  speed: 100
  diverging_speed: 40
  overlap: 50
  assumed: [speed, diverging_speed, overlap]

hotbox:
  limits:
    difference: 50
    bearing_warm: 80
    bearing_hot: 100
    rola_bearing_warm: 100
    rola_bearing_hot: 120
    brake_warm: 330
    brake_hot: 400
    cites:
      difference: HB-01
      bearing_warm: HB-01
      bearing_hot: HB-01
      rola_bearing_warm: HB-01
      rola_bearing_hot: HB-01
      brake_warm: HB-01
      brake_hot: HB-01
  tell:
    line-controller: {en: the line controller, hu: a forgalmi vonalirányító}
    regional-controller: {en: the regional controller, hu: a területi főüzemirányító}
    path-owner: {en: "the path's owner", hu: a menetvonal tulajdonosa}
  entry_speeds: [40, 20]
  cites: {tell: HB-08, entry_speeds: HB-04}

detectors:
  HJ: {track: line-1129, at: 1129+50, assumed: [heartbeat, silent_after]}

layout:
  - [tabdi, line-952]
  - [line-977, 996>, <997, line-997, 1016>, <1017, line-1017, 1036>, <1037, line-1037]
  - [line-1072, 1090>, <1091, line-1091, 1108>, <1109, line-1109, line-1129, line-1130, 1148>, <1149,
     line-1149, 1168>, <1169, line-1168]
  - [line-1201, 1220>, <1221, line-1221, 1240>, <1241, line-1241, 1260>, <1261, line-1261]
  - [line-1296, balotaszallas]

tracks:
  tabdi: {length: 1000, end: both, assumed: [length], draw: [[0, 2], [3.5, 2]], label: {en: Tabdi, hu: Tabdi}}
  line-952: {length: 1000, section: tabdi, draw: [[3.5, 2], [7, 2]]}
  line-977: {length: 2000, draw: [[20.5, 2], [28.5, 2]]}
  line-997: {length: 2000, draw: [[28.5, 2], [36.5, 2]]}
  line-1017: {length: 2000, draw: [[36.5, 2], [44.5, 2]]}
  line-1037: {length: 2000, draw: [[44.5, 2], [52.4, 2]], draw_continued: [[0, 8.5], [1.8, 8.5]]}
  line-1072: {length: 1850, draw: [[15.3, 8.5], [19, 8.5]]}
  line-1091: {length: 1850, draw: [[19, 8.5], [22.4, 8.5]]}
  line-1109: {length: 1950, draw: [[22.4, 8.5], [25.7, 8.5]]}
  line-1129: {length: 100, draw: [[25.7, 8.5], [26.7, 8.5]]}
  line-1130: {length: 1950, draw: [[26.7, 8.5], [30, 8.5]]}
  line-1149: {length: 1850, draw: [[30, 8.5], [33.4, 8.5]]}
  line-1168: {length: 1850, draw: [[33.4, 8.5], [37.1, 8.5]]}
  line-1201: {length: 2000, draw: [[50.6, 8.5], [52.4, 8.5]], draw_continued: [[0, 15], [7.9, 15]]}
  line-1221: {length: 2000, draw: [[7.9, 15], [15.9, 15]]}
  line-1241: {length: 2000, draw: [[15.9, 15], [23.9, 15]]}
  line-1261: {length: 2000, draw: [[23.9, 15], [31.9, 15]]}
  line-1296: {length: 1000, section: balotaszallas, draw: [[45.4, 15], [48.8, 15]]}
  balotaszallas:
    length: 1000
    end: both
    assumed: [length]
    draw: [[48.8, 15], [52.2, 15]]
    label: {en: Balotaszállás, hu: Balotaszállás}

lines:
  tabdi-kiskoros:
    label: {en: Tabdi–Kiskőrös, hu: Tabdi–Kiskőrös}
    between: [tabdi, line-952]
  kiskoros-soltvadkert:
    label: {en: Kiskőrös–Soltvadkert, hu: Kiskőrös–Soltvadkert}
    between: [line-977, line-1037]
  soltvadkert-pirto:
    label: {en: Soltvadkert–Pirtó, hu: Soltvadkert–Pirtó}
    between: [line-1072, line-1168]
    draw: [26.2, 9.5]
  pirto-kiskunhalas:
    label: {en: Pirtó–Kiskunhalas, hu: Pirtó–Kiskunhalas}
    between: [line-1201, line-1261]
  kiskunhalas-balotaszallas:
    label: {en: Kiskunhalas–Balotaszállás, hu: Kiskunhalas–Balotaszállás}
    between: [line-1296, balotaszallas]

signals:
  996: {kind: block, at: 997+50, assumed: [at]}
  997: {kind: block, at: 997+50, assumed: [at]}
  1016: {kind: block, at: 1017+50, assumed: [at]}
  1017: {kind: block, at: 1017+50, assumed: [at]}
  1036: {kind: block, at: 1037+50, assumed: [at]}
  1037: {kind: block, at: 1037+50, assumed: [at]}
  1090: {kind: block, at: 1091+00, assumed: [at]}
  1091: {kind: block, at: 1091+00, assumed: [at]}
  1108: {kind: block, at: 1109+50, assumed: [at]}
  1109: {kind: block, at: 1109+50, assumed: [at]}
  1148: {kind: block, at: 1149+50, assumed: [at]}
  1149: {kind: block, at: 1149+50, assumed: [at]}
  1168: {kind: block, at: 1168+00, assumed: [at]}
  1169: {kind: block, at: 1168+00, assumed: [at]}
  1220: {kind: block, at: 1221+50, assumed: [at]}
  1221: {kind: block, at: 1221+50, assumed: [at]}
  1240: {kind: block, at: 1241+50, assumed: [at]}
  1241: {kind: block, at: 1241+50, assumed: [at]}
  1260: {kind: block, at: 1261+50, assumed: [at]}
  1261: {kind: block, at: 1261+50, assumed: [at]}

places:
  # The controller sits here, and watches the detector.
  kiskoros:
    name: Kiskőrös
    books: {keeps: [train, telephone, fault, incident, orders, electrical], whole_site: true}
    draw: [12.2, 0]
    assumed: [layout]
    layout:
      - [line-952, A>, neck-A, 2.toe]
      - [2.straight, I-in, <K1, I, V1>, I-out, 1.straight]
      - [2.diverging, II-in, <K2, II, V2>, II-out, 1.diverging]
      - [1.toe, neck-B, <B, line-977]
    tracks:
      I: {length: 750, no_stopping_over: 740, platform: true, assumed: [length], draw: [[10.6, 2], [16.9, 2]]}
      II: {length: 750, no_stopping_over: 740, platform: true, assumed: [length], draw: [[10.6, 3.5], [16.9, 3.5]]}
      neck-A: {length: 290, draw: [[7, 2], [8, 2]]}
      neck-B: {length: 290, draw: [[19.5, 2], [20.5, 2]]}
      I-in: {length: 50, section: "2"}
      II-in: {length: 50, section: "2", draw: [[10.1, 3.5], [10.6, 3.5]]}
      I-out: {length: 50, section: "1"}
      II-out: {length: 50, section: "1", draw: [[16.9, 3.5], [17.4, 3.5]]}
    points:
      1: {draw: [18.9, 2]}
      2: {draw: [8.6, 2]}
    signals:
      A: {at: 962+50, call_on: true, assumed: [at]}
      K1: {at: 966+25, call_on: true, assumed: [at]}
      K2: {at: 966+25, call_on: true, assumed: [at]}
      V1: {at: 973+75, call_on: true, assumed: [at]}
      V2: {at: 973+75, call_on: true, assumed: [at]}
      B: {at: 977+50, call_on: true, assumed: [at]}

  soltvadkert:
    name: Soltvadkert
    local_control: true
    books: {keeps: [train, fault], while_attended: true}
    draw: [7, 6.5]
    assumed: [layout]
    layout:
      - [line-1037, A>, neck-A, 2.toe]
      - [2.straight, I-in, <K1, I, V1>, I-out, 1.straight]
      - [2.diverging, II-in, <K2, II, V2>, II-out, 1.diverging]
      - [1.toe, neck-B, <B, line-1072]
    tracks:
      I: {length: 750, no_stopping_over: 740, platform: true, assumed: [length], draw: [[5.4, 8.5], [11.7, 8.5]]}
      II: {length: 750, no_stopping_over: 740, platform: true, assumed: [length], draw: [[5.4, 10], [11.7, 10]]}
      neck-A: {length: 290, draw: [[1.8, 8.5], [2.8, 8.5]]}
      neck-B: {length: 290, draw: [[14.3, 8.5], [15.3, 8.5]]}
      I-in: {length: 50, section: "2"}
      II-in: {length: 50, section: "2", draw: [[4.9, 10], [5.4, 10]]}
      I-out: {length: 50, section: "1"}
      II-out: {length: 50, section: "1", draw: [[11.7, 10], [12.2, 10]]}
    points:
      1: {draw: [13.7, 8.5]}
      2: {draw: [3.4, 8.5]}
    signals:
      A: {at: 1057+50, call_on: true, assumed: [at]}
      K1: {at: 1061+25, call_on: true, assumed: [at]}
      K2: {at: 1061+25, call_on: true, assumed: [at]}
      V1: {at: 1068+75, call_on: true, assumed: [at]}
      V2: {at: 1068+75, call_on: true, assumed: [at]}
      B: {at: 1072+50, call_on: true, assumed: [at]}

  pirto:
    name: Pirtó
    local_control: true
    books: {keeps: [train, fault], while_attended: true}
    draw: [42.3, 6.5]
    assumed: [layout]
    layout:
      - [line-1168, A>, neck-A, 2.toe]
      - [2.straight, I-in, <K1, I, V1>, I-out, 1.straight]
      - [2.diverging, II-in, <K2, II, V2>, II-out, 1.diverging]
      - [1.toe, neck-B, <B, line-1201]
    tracks:
      I: {length: 750, no_stopping_over: 740, platform: true, assumed: [length], draw: [[40.7, 8.5], [47, 8.5]]}
      II: {length: 750, no_stopping_over: 740, platform: true, assumed: [length], draw: [[40.7, 10], [47, 10]]}
      neck-A: {length: 290, draw: [[37.1, 8.5], [38.1, 8.5]]}
      neck-B: {length: 290, draw: [[49.6, 8.5], [50.6, 8.5]]}
      I-in: {length: 50, section: "2"}
      II-in: {length: 50, section: "2", draw: [[40.2, 10], [40.7, 10]]}
      I-out: {length: 50, section: "1"}
      II-out: {length: 50, section: "1", draw: [[47, 10], [47.5, 10]]}
    points:
      1: {draw: [49, 8.5]}
      2: {draw: [38.7, 8.5]}
    signals:
      A: {at: 1186+50, call_on: true, assumed: [at]}
      K1: {at: 1190+25, call_on: true, assumed: [at]}
      K2: {at: 1190+25, call_on: true, assumed: [at]}
      V1: {at: 1197+75, call_on: true, assumed: [at]}
      V2: {at: 1197+75, call_on: true, assumed: [at]}
      B: {at: 1201+50, call_on: true, assumed: [at]}

  kiskunhalas:
    name: Kiskunhalas
    books: {keeps: [train]}
    draw: [37.1, 13]
    assumed: [layout]
    layout:
      - [line-1261, A>, neck-A, 2.toe]
      - [2.straight, I-in, <K1, I, V1>, I-out, 1.straight]
      - [2.diverging, II-in, <K2, II, V2>, II-out, 1.diverging]
      - [1.toe, neck-B, <B, line-1296]
    tracks:
      I: {length: 750, no_stopping_over: 740, platform: true, assumed: [length], draw: [[35.5, 15], [41.8, 15]]}
      II: {length: 750, no_stopping_over: 740, platform: true, assumed: [length], draw: [[35.5, 16.5], [41.8, 16.5]]}
      neck-A: {length: 290, draw: [[31.9, 15], [32.9, 15]]}
      neck-B: {length: 290, draw: [[44.4, 15], [45.4, 15]]}
      I-in: {length: 50, section: "2"}
      II-in: {length: 50, section: "2", draw: [[35, 16.5], [35.5, 16.5]]}
      I-out: {length: 50, section: "1"}
      II-out: {length: 50, section: "1", draw: [[41.8, 16.5], [42.3, 16.5]]}
    points:
      1: {draw: [43.8, 15]}
      2: {draw: [33.5, 15]}
    signals:
      A: {at: 1281+50, call_on: true, assumed: [at]}
      K1: {at: 1285+25, call_on: true, assumed: [at]}
      K2: {at: 1285+25, call_on: true, assumed: [at]}
      V1: {at: 1292+75, call_on: true, assumed: [at]}
      V2: {at: 1292+75, call_on: true, assumed: [at]}
      B: {at: 1296+50, call_on: true, assumed: [at]}
