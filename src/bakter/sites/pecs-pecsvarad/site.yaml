# The branch from Pécs-Külváros to Pécsvárad, after MÁV's instruction for its simplified working.
# The instruction gives the signals, the crossings, the points' numbers and their locks. Its station plans
# are not at hand, so the layouts and the tracks' lengths are ours, as is all of Pécs-Külváros.
# The real line has no train detection. Here each of its two sections is detected as a whole.
# A piece of open line is named after the hectometre in which it begins. Even trains run towards Pécsvárad.
version: 1
id: pecs-pecsvarad
name: Pécs–Pécsvárad
kind: railway
timetable: timetable.yaml
assumed: [layout]

practice:
  speed: 40
  diverging_speed: 20
  braking_distance: 400
  cites: {speed: PP-02}
  assumed: [diverging_speed, braking_distance]

layout:
  - [pecs, line-5]
  - [line-19, road-32, line-32, road-50, line-50, pecs-felso/Aej>, line-54]
  - [line-69, <pecs-felso/Bej, line-73, line-90, road-115, line-115, stop-even>, road-126, <stop-odd,
     line-126, road-154, line-154, road-199, line-199, pecsvarad/Aej>, line-212]

tracks:
  pecs: {length: 500, end: both, assumed: [length], draw: [[1, 2], [4.5, 2]], label: {en: Pécs, hu: Pécs}}
  line-5: {length: 600, section: pecs, draw: [[4.5, 2], [8, 2]]}
  line-19: {length: 1280, draw: [[23.5, 2], [31.5, 2]]}
  road-32: {length: 10, section: line-19, draw: [[31.5, 2], [32.5, 2]]}
  line-32: {length: 1773, section: line-19, draw: [[32.5, 2], [41.5, 2]]}
  road-50: {length: 10, section: line-19, draw: [[41.5, 2], [42.5, 2]]}
  line-50: {length: 403, section: line-19, draw: [[42.5, 2], [48, 2]]}
  line-54: {length: 410, section: line-19, draw: [[48, 2], [52.4, 2]], draw_continued: [[0, 8], [2.5, 8]]}
  line-69: {length: 408, draw: [[30, 8], [33.5, 8]]}
  line-73: {length: 1652, section: line-69, draw: [[33.5, 8], [37, 8]]}
  line-90: {length: 2561, section: line-69, draw: [[37, 8], [42, 8]]}
  road-115: {length: 10, section: line-69, draw: [[42, 8], [43, 8]]}
  line-115: {length: 1043, section: line-69, draw: [[43, 8], [48, 8]]}
  road-126: {length: 10, section: line-69, draw: [[48, 8], [49, 8]]}
  line-126:
    length: 2816
    section: line-69
    speed: 20
    cites: {speed: PP-02}
    draw: [[49, 8], [52.4, 8]]
    draw_continued: [[0, 14.8], [3, 14.8]]
  road-154: {length: 10, section: line-69, speed: 20, draw: [[3, 14.8], [4, 14.8]]}
  line-154: {length: 4469, section: line-69, speed: 20, draw: [[4, 14.8], [10, 14.8]]}
  road-199: {length: 10, section: line-69, speed: 20, draw: [[10, 14.8], [11, 14.8]]}
  line-199: {length: 1347, section: line-69, speed: 20, draw: [[11, 14.8], [15.5, 14.8]]}
  line-212: {length: 400, section: line-69, speed: 20, draw: [[15.5, 14.8], [19, 14.8]]}

lines:
  from-pecs:
    label: {en: Pécs–Pécs-Külváros, hu: Pécs–Pécs-Külváros}
    between: [pecs, line-5]
  kulvaros-felso:
    label: {en: Pécs-Külváros–Pécs felső, hu: Pécs-Külváros–Pécs felső}
    between: [line-19, line-54]
    draw: [37, 3]
  felso-pecsvarad:
    label: {en: Pécs felső–Pécsvárad, hu: Pécs felső–Pécsvárad}
    between: [line-69, line-212]
    trains_turn_back: true
    cites: {trains_turn_back: PP-20}
    draw: [38, 9]

# The boards at which trains stop for the barrier at Vasas-Hird.
signals:
  stop-even: {kind: board}
  stop-odd: {kind: board}

crossings:
  32+25: {kind: signs, worked: flag, at: 32+25, over: [road-32], cites: {worked: PP-13}}
  50+08: {kind: signs, worked: flag, at: 50+08, over: [road-50], cites: {worked: PP-13}}
  115+66: {kind: signs, worked: flag, at: 115+66, over: [road-115], cites: {worked: PP-13}}
  126+19:
    kind: barrier
    worked: crew
    at: 126+19
    over: [road-126]
    label: {en: Vasas-Hird, hu: Vasas-Hird}
    cites: {worked: PP-14}
  154+45: {kind: signs, worked: flag, at: 154+45, over: [road-154], cites: {worked: PP-13}}
  199+24: {kind: signs, worked: flag, at: 199+24, over: [road-199], cites: {worked: PP-13}}

places:
  # Only an office here. It issues the keys and the written orders.
  pecs:
    name: Pécs
    books: {keeps: [train, incident, orders]}

  pecs-kulvaros:
    name: Pécs-Külváros
    books: {keeps: [train, fault, incident]}
    draw: [13.5, 0]
    assumed: [layout]
    layout:
      - [line-5, A>, neck-A, 2.toe]
      - [2.straight, I-in, <K1, I, V1>, I-out, 1.straight]
      - [2.diverging, II-in, <K2, II, V2>, II-out, 1.diverging]
      - [1.toe, neck-B, <B, line-19]
    tracks:
      I: {length: 400, max_length: 250, cites: {max_length: PP-02}, draw: [[12, 2], [19.5, 2]]}
      II: {length: 400, max_length: 250, cites: {max_length: PP-02}, draw: [[12, 3.5], [19.5, 3.5]]}
      neck-A: {length: 150, draw: [[8, 2], [9.4, 2]]}
      neck-B: {length: 150, draw: [[22.1, 2], [23.5, 2]]}
      I-in: {length: 35, section: "2"}
      II-in: {length: 35, section: "2", draw: [[11.5, 3.5], [12, 3.5]]}
      I-out: {length: 35, section: "1"}
      II-out: {length: 35, section: "1", draw: [[19.5, 3.5], [20, 3.5]]}
    points:
      1: {draw: [21.5, 2]}
      2: {draw: [10, 2]}
    signals:
      A: {at: 11+00, call_on: true, assumed: [at]}
      K1: {at: 13+20, call_on: true, assumed: [at]}
      K2: {at: 13+20, call_on: true, assumed: [at]}
      V1: {at: 17+20, call_on: true, assumed: [at]}
      V2: {at: 17+20, call_on: true, assumed: [at]}
      B: {at: 19+40, call_on: true, assumed: [at]}

  pecs-felso:
    name: Pécs felső
    books: {keeps: [train, fault, incident]}
    draw: [25, 5.6]
    assumed: [layout]
    layout:
      - [line-54, A>, neck-A, <K, neck-K, 2.toe]
      - [2.straight, 4.toe]
      - [4.diverging, VS2, I, VS1, 3.diverging]
      - [4.straight, II-in, <II-K, II, II-V>, II-out, 3.straight]
      - [3.toe, 1.straight]
      - [2.diverging, 6.toe]
      - [6.straight, III-in, <III-K, III, III-V>, III-out, 5.straight]
      - [6.diverging, IV, 5.diverging]
      - [5.toe, 1.diverging]
      - [1.toe, neck-V, V>, neck-B, <B, line-69]
    tracks:
      I: {length: 440, shunt_only: true, label: {en: I, hu: I}, draw: [[12.6, 6.5], [19.9, 6.5]]}
      II: {length: 400, max_length: 250, cites: {max_length: PP-02}, draw: [[12, 8], [20.5, 8]]}
      III: {length: 400, max_length: 250, cites: {max_length: PP-02}, draw: [[12, 9.8], [20.5, 9.8]]}
      IV:
        length: 450
        no_routes: true
        cites: {no_routes: PP-03}
        label: {en: IV (closed), hu: IV (kizárva)}
        draw: [[11.8, 11.6], [20.7, 11.6]]
      neck-A: {length: 274, draw: [[2.5, 8], [5, 8]]}
      neck-K: {length: 60, draw: [[5, 8], [7, 8]]}
      neck-V: {length: 60, draw: [[25.5, 8], [27.5, 8]]}
      neck-B: {length: 130, draw: [[27.5, 8], [30, 8]]}
      II-in: {length: 25, section: "4", draw: [[11.3, 8], [12, 8]]}
      II-out: {length: 25, section: "3", draw: [[20.5, 8], [21.2, 8]]}
      III-in: {length: 25, section: "6", draw: [[11.3, 9.8], [12, 9.8]]}
      III-out: {length: 25, section: "5", draw: [[20.5, 9.8], [21.2, 9.8]]}
    points:
      1: {draw: [24.8, 8]}
      2: {draw: [7.7, 8]}
      3: {worked: key, cites: {worked: PP-03}, draw: [22.5, 8]}
      4: {worked: key, cites: {worked: PP-03}, draw: [10, 8]}
      5: {draw: [22.5, 9.8]}
      6: {draw: [10, 9.8]}
      VS1:
        kind: derailer
        worked: key
        depends_on: "3"
        cites: {worked: PP-03}
        length: 5
        section: "3"
        draw: [20.6, 6.5]
      VS2:
        kind: derailer
        worked: key
        depends_on: "4"
        cites: {worked: PP-03}
        length: 5
        section: "4"
        draw: [11.9, 6.5]
    signals:
      Aej: {kind: distant, at: 54+16}
      A: {at: 58+26, call_on: true, assumed: [call_on]}
      B: {at: 69+40, call_on: true, assumed: [call_on]}
      Bej: {kind: distant, at: 73+48}
      # The instruction ties each of these to the crossing at the far end. Each also closes the one ahead of it.
      V: {at: 68+10, covering: true, closes: [SR2], call_on: true, cites: {closes: PP-03}, assumed: [call_on]}
      K: {at: 61+00, covering: true, closes: [SR1], call_on: true, cites: {closes: PP-03}, assumed: [call_on]}
      # The real tracks have no exit signals. These four stand for the signaller's sign to start.
      II-V: {call_on: true, assumed: [kind]}
      III-V: {call_on: true, assumed: [kind]}
      II-K: {call_on: true, assumed: [kind]}
      III-K: {call_on: true, assumed: [kind]}
    crossings:
      SR2: {kind: lights, at: 58+48, over: [neck-A], cites: {over: PP-03}}
      SR1: {kind: lights, at: 69+21, over: [neck-B], cites: {over: PP-03}}

  pecsvarad:
    name: Pécsvárad
    books: {keeps: [telephone, fault]}
    draw: [35, 11.6]
    assumed: [layout]
    layout:
      - [line-212, A>, neck-A, 2.toe]
      - [2.diverging, VS2, agroker]
      - [2.straight, 4.toe]
      - [4.straight, 6.toe]
      - [6.diverging, VS4, I, VS1, 3.diverging]
      - [6.straight, II, 3.straight]
      - [3.toe, 1.straight]
      - [4.diverging, 8.toe]
      - [8.diverging, III, 1.diverging]
      - [8.straight, VS6, epito]
      - [1.toe, neck-C, <C, vemend]
    tracks:
      I: {length: 390, max_length: 250, label: {en: I, hu: I}, draw: [[32.6, 13.3], [40.4, 13.3]]}
      II:
        length: 400
        max_length: 250
        cites: {max_length: PP-02}
        label: {en: II, hu: II}
        draw: [[31.5, 14.8], [41.5, 14.8]]
      III: {length: 440, max_length: 250, label: {en: III, hu: III}, draw: [[31.5, 16.3], [43.5, 16.3]]}
      neck-A: {length: 500, speed: 20, draw: [[19, 14.8], [22, 14.8]]}
      neck-C: {length: 389, speed: 20, draw: [[46, 14.8], [48.5, 14.8]]}
      agroker:
        length: 200
        end: buffer
        no_routes: true
        cites: {no_routes: PP-04}
        label: {en: Agroker (closed), hu: Agroker (kizárva)}
        draw: [[25.3, 12.8], [29, 12.8]]
      epito: {length: 236, end: buffer, label: {en: Építő Kft., hu: Építő Kft.}, draw: [[32, 18.3], [38, 18.3]]}
      vemend:
        length: 400
        end: buffer
        no_routes: true
        label: {en: Véménd (closed), hu: Véménd (kizárva)}
        draw: [[48.5, 14.8], [52.2, 14.8]]
    points:
      1: {worked: key, cites: {worked: PP-04}, draw: [45.2, 14.8]}
      2: {worked: key, cites: {worked: PP-04}, draw: [22.7, 14.8]}
      3: {worked: key, cites: {worked: PP-04}, draw: [43, 14.8]}
      4: {worked: key, cites: {worked: PP-04}, draw: [27.2, 14.8]}
      6: {worked: key, cites: {worked: PP-04}, draw: [30, 14.8]}
      8: {worked: key, rest: diverging, cites: {worked: PP-04}, draw: [28.7, 16.3]}
      VS1:
        kind: derailer
        worked: key
        depends_on: "3"
        cites: {worked: PP-04}
        length: 5
        section: "3"
        draw: [41.1, 13.3]
      VS2:
        kind: derailer
        worked: key
        depends_on: "2"
        barred: true
        cites: {worked: PP-04}
        length: 5
        section: "2"
        draw: [24.7, 12.8]
      VS4:
        kind: derailer
        worked: key
        depends_on: "6"
        cites: {worked: PP-04}
        length: 5
        section: "6"
        draw: [31.9, 13.3]
      VS6:
        kind: derailer
        worked: key
        depends_on: "8"
        cites: {worked: PP-04}
        length: 5
        section: "8"
        draw: [31.4, 18.3]
    signals:
      Aej: {kind: distant, at: 212+76}
      A: {kind: fixed, at: 216+76, halt_before: "2", cites: {kind: PP-05}}
      C: {kind: fixed, at: 231+40}

procedures:
  posts:
    pecs: {title: {en: signaller at Pécs, hu: pécsi forgalmi szolgálattevő}, ours: true}
    kulvaros: {title: {en: signaller at Pécs-Külváros, hu: pécs-külvárosi forgalmi szolgálattevő}, ours: true}
    felso: {title: {en: signaller at Pécs felső, hu: Pécs felső forgalmi szolgálattevője}, ours: true}
    crew: {title: {en: train crew, hu: vonatszemélyzet}}
    worker: {title: {en: foreman, hu: munkavezető}}

  sections:
    kulvaros-felso:
      between: [pecs-kulvaros, pecs-felso]
      lines: [kulvaros-felso]
      rule: PP-01
      one_train: true
      max_length: 250
      max_axle_load: 21
      limits_rule: PP-02
      witness_rule: PP-09
      even:
        offered_by: kulvaros
        accepted_by: felso
        reported_by: felso
        signals: [pecs-kulvaros/V1, pecs-kulvaros/V2]
        needs: {signed-in: PP-16, has flags: PP-11, order: PP-11}
      odd:
        offered_by: felso
        accepted_by: kulvaros
        reported_by: kulvaros
        signals: [pecs-felso/II-K, pecs-felso/III-K, pecs-felso/K]
        needs: {signed-in: PP-16, order: PP-11}
    felso-pecsvarad:
      between: [pecs-felso, pecsvarad]
      lines: [felso-pecsvarad]
      rule: PP-01
      one_train: true
      max_length: 250
      max_axle_load: 18.5
      limits_rule: PP-02
      witness_rule: PP-09
      even:
        accepted_by: felso
        reported_by: crew
        signals: [pecs-felso/II-V, pecs-felso/III-V, pecs-felso/V]
        needs: {signed-in: PP-16, has bundle: PP-06, order: PP-11}
        order:
          - en: Signal A at Pécsvárad stays at stop. Pass it, halt before point 2, and enter track II once the route is checked.
            hu: Pécsvárad A jelzője Megállj! állásban marad. Haladjon el mellette, a 2. váltó előtt álljon meg, és a vágányút ellenőrzése után járjon be a II. vágányra.
          - en: Report your complete arrival at Pécsvárad, and ask before you return.
            hu: Pécsváradon jelentse a teljes megérkezést, visszaindulás előtt pedig kérjen engedélyt.
      odd:
        offered_by: crew
        accepted_by: felso
        reported_by: felso
        needs:
          order: PP-11
          has bundle: PP-10
          no-permit shunting: PP-10
          no-permit urgent-shunting: PP-10
          secured: PP-10
          stands-on pecsvarad/II: PP-10
          keys-out pecsvarad: PP-10

  permits:
    point-cleaning:
      title: {en: point cleaning, hu: váltótisztítás}
      rule: PP-17
      on: place
      asked_by: worker
      given_by: [kulvaros]
      needs: {has bundle: PP-17}
      ends_with: {keys-out pecsvarad: PP-17}
      ending: {en: "Everything is locked normal, and I have the master keys.", hu: "Minden szabványos állásban zárva, a főkulcsok nálam vannak."}
      logged_at: [pecs-kulvaros]
    shunting:
      title: {en: shunting, hu: tolatás}
      rule: PP-18
      on: place
      asked_by: crew
      given_by: [felso]
      needs: {order: PP-18}
      ends_with: {secured: PP-18}
      logged_at: [pecs-felso]
    urgent-shunting:
      title: {en: "unforeseen shunting, permitted by telephone", hu: rendkívüli tolatás távbeszélőn kapott engedéllyel}
      rule: PP-18
      on: place
      asked_by: crew
      given_by: [felso]
      ends_with: {secured: PP-18}
      logged_at: [pecs-felso]

  items:
    bundle: {title: {en: Bundle of 7 keys for Pécsvárad, hu: Pécsváradi kulcsköteg 7 kulccsal}, rule: PP-06, count: 3, kept_at: pecs, kept_by: pecs}
    # The instruction gives no count for these.
    flags: {title: {en: Set of discs and lamps for flagging, hu: Jelzőeszközök az útátjárók fedezéséhez}, rule: PP-11, count: 3, kept_at: pecs, kept_by: pecs}
    scotch: {title: {en: Lockable scotch, hu: Lezárható kocsifogó alátét}, rule: PP-18, count: 6, kept_at: pecs-felso, kept_by: felso, secures: true}
  vehicles_left_on: {pecsvarad/I: PP-18}

  reports:
    no-contact:
      title: {en: no communication was possible, hu: az értekezés lehetetlen volt}
      rule: PP-19
      logged_at: [pecs-felso]
      then:
        - {title: {en: Countersign it on the train's return, hu: Ellenjegyzés a vonat visszaérkezésekor}, by: felso}
        - {title: {en: Countersign the signaller's entry, hu: A szolgálattevő bejegyzésének ellenjegyzése}, by: crew}
    fault:
      title: {en: a fault is reported by telephone, hu: távbeszélőn jelentett hiba}
      rule: PP-19
      books: [fault, train]
      logged_at: [pecs-felso]
      then: [{title: {en: Pass it on to whoever repairs it, hu: A hiba továbbjelentése a javítónak}, by: felso}]
