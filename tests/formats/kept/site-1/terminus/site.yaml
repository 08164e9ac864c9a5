# The two termini at Határ út M, after BKV's instruction in force from 2019-10-23.
# Its drawing is missing, so the layout is pieced together from the text and most lengths are ours.
version: 1
id: hatar-ut
name: Határ út M
kind: tramway
timetable: timetable.yaml
route_ids: {"42": "3420", "50": "3500", "52": "3520"}

agency: {name: BKV, url: "https://www.bkv.hu", assumed: [name, url]}
geography:
  places:
    ferde-utca: {name: Határ út M, lat: 47.4641, lon: 19.1262, assumed: [lat, lon]}
    ulloi-ut: {name: Határ út M, lat: 47.4646, lon: 19.1268, assumed: [lat, lon]}
  neighbours:
    ady-endre: {name: Ady Endre út, edges: [from-ady-endre, ady-endre], lat: 47.4609, lon: 19.1268, assumed: [name, lat, lon]}
    hatar-ut: {name: Határ út, edges: [from-hatar-ut, hatar-ut], lat: 47.4615, lon: 19.1222, assumed: [name, lat, lon]}
    ulloi: {name: Üllői út, edges: [from-ulloi, ulloi], lat: 47.4623, lon: 19.1316, assumed: [name, lat, lon]}
    szava: {name: Száva kocsiszín, edges: [szava], stop: false, lat: 47.4668, lon: 19.1222, assumed: [lat, lon]}

practice:
  release_delay: 30s
  point_throw: 2s
  point_timeout: 10s
  call_on_time: 90s
  speed: 25
  assumed: [release_delay, point_throw, point_timeout, call_on_time, speed]

places:
  ferde-utca:
    name: Ferde utca
    books: {keeps: [incident, train, fault, telephone, orders], whole_site: true, assumed: [keeps]}
    draw: [14, -0.2]
    equipment:
      when_off: {en: V5 and V8 are thrown by hand, hu: a V5 és a V8 kézzel állítható}
      in_fault: {en: drivers throw V5 and V8, hu: a V5-öt és a V8-at a járművezető állítja}
      trial_throw_after_fault: true
      cites: {when_off: HU-13, in_fault: HU-14, trial_throw_after_fault: HU-14}
    stabling: {prefer: I}
    assumed: [layout]

    layout:
      - [from-ady-endre, S>, V7.straight]
      - [from-hatar-ut, T>, V7.diverging]
      - [V7.toe, alighting, K>, V5.toe]
      - [V5.straight, V4.straight]
      - [V5.diverging, scissors.a1]
      - [scissors.b1, V3.diverging]
      - [V6.diverging, scissors.a2]
      - [scissors.b2, V4.diverging]
      - [V6.straight, V3.straight]
      - [V4.toe, <L, I]
      - [V3.toe, <M, II, II-board>, N-footway, <N, N-approach, koer-road, V2.straight]
      - [V2.toe, <V2-bar, depot-line, szava]
      - [V8.toe, exit, V6.toe]
      - [ady-endre, V8.straight]
      - [hatar-ut, V8.diverging]

    tracks:
      from-ady-endre: {length: 70, end: in, draw: [[-1, 2], [4.5, 2]], assumed: [length], label: {en: from Ady Endre út, hu: Ady Endre út felől}}
      from-hatar-ut: {length: 70, end: in, draw: [[-1, 0], [4.5, 0]], assumed: [length], label: {en: from Határ út, hu: Határ út felől}}
      alighting:
        label: {en: alighting, hu: leszállóhely}
        length: 40
        no_stopping_over: 38
        draw: [[8, 2], [12.5, 2]]
        cites: {no_stopping_over: HU-11}
        assumed: [length]
      I:
        length: 40
        end: buffer
        platform: true
        max_length: 36
        max_pantographs: 1
        draw: [[17.5, 2], [23, 2]]
        cites: {max_length: HU-10, max_pantographs: HU-10}
        stop_ids: [F01459]
        assumed: [length, stop_ids]
      II: {length: 62, platform: true, stop_ids: [F01460, "008490"], draw: [[17.5, 4.5], [24, 4.5]], assumed: [length, stop_ids]}
      N-footway: {length: 6, draw: [[24, 4.5], [25.5, 4.5]], assumed: [length], label: {en: footway, hu: gyalogátjáró}}
      N-approach: {length: 32, draw: [[25.5, 4.5], [29, 4.5]], assumed: [length], label: {en: before N, hu: N előtt}}
      koer-road: {length: 18, draw: [[29, 4.5], [31, 4.5]], assumed: [length], label: {en: in the road, hu: az úttesten}}
      depot-line: {length: 200, draw: [[34, 4.5], [37, 4.5]], assumed: [length], label: {en: depot line, hu: üzemi vágány}}
      szava: {length: 70, end: both, draw: [[37, 4.5], [39.5, 4.5]], assumed: [length], label: {en: Száva depot, hu: Száva kocsiszín}}
      exit: {length: 40, draw: [[8, 4.5], [12.5, 4.5]], assumed: [length], label: {en: way out, hu: kijárat}}
      ady-endre: {length: 60, end: out, draw: [[-1, 4.5], [4.5, 4.5]], assumed: [length], label: {en: to Ady Endre út, hu: Ady Endre út felé}}
      hatar-ut: {length: 60, end: out, draw: [[-1, 6.5], [4.5, 6.5]], assumed: [length], label: {en: to Határ út, hu: Határ út felé}}

    points:
      V2: {worked: hand, draw: [33, 4.5], cites: {worked: HU-02}}
      V3: {worked: spring, rest: straight, draw: [16.25, 4.5], cites: {worked: HU-02}}
      V4: {worked: spring, rest: diverging, draw: [16.25, 2], cites: {worked: HU-02}}
      V5:
        rest: straight
        returns: true
        look_when_occupied: alighting
        fault_when_thrown_by_hand: true
        fault_when_lost_for: 2m
        draw: [13.75, 2]
        cites:
          {returns: HU-02, look_when_occupied: HU-09, fault_when_thrown_by_hand: HU-15, fault_when_lost_for: HU-14}
        assumed: [fault_when_lost_for]
      V6: {worked: trailable, draw: [13.75, 4.5], cites: {worked: HU-02}}
      V7: {worked: trailable, draw: [7, 2], cites: {worked: HU-02}}
      V8:
        # No signal stands before it, and a tram that left with the equipment off has no route to lock it.
        look_when_occupied: exit
        fault_when_thrown_by_hand: true
        fault_when_lost_for: 2m
        draw: [7, 4.5]
        cites: {fault_when_thrown_by_hand: HU-15, fault_when_lost_for: HU-14}
        assumed: [look_when_occupied, fault_when_lost_for]

    diamonds:
      scissors: {length: 8, draw: [15, 3.25], assumed: [length]}

    signals:
      S: {automatic: true}
      T: {automatic: true}
      K: {shows_direction: true, call_on: true, cites: {call_on: HU-05}}
      L:
        flank: {V5: diverging}
        releases_behind: [V6, V8]
        cites: {flank: HU-03, releases_behind: HU-04, call_on: HU-05}
      M:
        flank: {V5: straight}
        excludes: [N]
        releases_behind: [V6, V8]
        cites: {flank: HU-03, excludes: HU-04, releases_behind: HU-04, call_on: HU-05}
        assumed: [excludes]
      N: {}
      II-board: {kind: board, ends_routes: true, waits_for: koer-utca, assumed: [kind]}
      V2-bar: {kind: board, waits_for: koer-utca, long_trains_wait: {over: 30, indicator: N}}

    indicators:
      S: {shows: occupied, of: from-ady-endre, draw: [1.5, 2.67]}
      T: {shows: occupied, of: from-hatar-ut, draw: [1.5, 0.67]}
      N: {shows: proceed, of: N, draw: [34.4, 3.1]}
      V8: {shows: position, of: V8, draw: [7.8, 5.3]}

    crossings:
      koer-utca:
        label: {en: Kőér utca, hu: Kőér utca}
        worked: request
        over: [koer-road, ulloi-ut/koer-road]
        stays_closed: 30s
        cycle: 90s
        assumed: [stays_closed, cycle]

    single_lines:
      szava:
        tracks: [N-approach, koer-road, V2, depot-line, szava, ulloi-ut/III-approach, ulloi-ut/koer-road]
        cites: {tracks: HU-21}

  ulloi-ut:
    name: Üllői út
    draw: [14, 6.5]
    stabling: {prefer: IV}
    assumed: [layout]

    layout:
      - [from-ulloi, alighting, V9-board>, V9.toe]
      - [V9.straight, V12.straight]
      - [V9.diverging, scissors.a1]
      - [scissors.b1, V11.straight]
      - [V10.diverging, scissors.a2]
      - [scissors.b2, V12.diverging]
      - [V10.straight, V11.diverging]
      - [V12.toe, IV]
      - [V11.toe, III, III-board>, <III-wait, III-approach, koer-road, ferde-utca/V2.diverging]
      - [ulloi, V10.toe]

    tracks:
      from-ulloi: {length: 70, end: in, draw: [[4.5, 10.5], [8, 10.5]], assumed: [length], label: {en: from Üllői út, hu: Üllői út felől}}
      alighting: {length: 40, draw: [[8, 10.5], [12.5, 10.5]], assumed: [length], label: {en: alighting, hu: leszállóhely}}
      III: {length: 62, platform: true, stop_ids: [F01461], draw: [[17.5, 8], [24, 8]], assumed: [length, stop_ids]}
      IV:
        length: 96
        end: buffer
        platform: true
        max_length: 90
        max_trains: 3
        max_stabled_in_service: 1
        draw: [[17.5, 10.5], [26.5, 10.5]]
        cites: {max_length: HU-19, max_trains: HU-19, max_stabled_in_service: HU-19}
        stop_ids: [F01462]
        assumed: [length, stop_ids]
      III-approach: {length: 40, draw: [[24, 8], [27.2, 8], [28.7, 6.5], [29, 6.5]], assumed: [length], label: {en: beyond III, hu: III után}}
      koer-road: {length: 18, draw: [[29, 6.5], [31, 6.5]], assumed: [length], label: {en: in the road, hu: az úttesten}}
      ulloi: {length: 60, end: out, draw: [[7, 8], [12.5, 8]], assumed: [length], label: {en: to Üllői út, hu: Üllői út felé}}

    points:
      V9: {worked: driver, draw: [13.75, 10.5], cites: {worked: HU-18}}
      V10: {worked: trailable, draw: [13.75, 8], cites: {worked: HU-18}}
      V11: {worked: spring, rest: diverging, draw: [16.25, 8], cites: {worked: HU-18}}
      V12: {worked: spring, rest: diverging, draw: [16.25, 10.5], cites: {worked: HU-18}}

    diamonds:
      scissors: {length: 8, draw: [15, 9.25], assumed: [length]}

    signals:
      V9-board: {kind: board}
      III-board: {kind: board, waits_for: ferde-utca/koer-utca}
      III-wait: {kind: board}

passengers:
  ends:
    ferde-utca/ady-endre: {name: "Kispest, Tulipán utca", assumed: [name]}
    ferde-utca/hatar-ut: {name: "Pesterzsébet, Pacsirtatelep", assumed: [name]}
    ulloi-ut/ulloi: {name: "Pestszentlőrinc, Béke tér", assumed: [name]}
    ferde-utca/szava: {name: Száva kocsiszín}
  places:
    ferde-utca:
      arrow: {left: I, right: II, assumed: [left, right, waits_until]}
    ulloi-ut:
      arrow: {left: III, right: IV, waits_until: 1m, assumed: [left, right]}

procedures:
  posts:
    operator: {title: {en: panel operator, hu: tabulátorkezelő}, ours: true}
    crew: {title: {en: driver, hu: járművezető}}
    worker: {title: {en: point cleaner, hu: váltótisztító}}
  permits:
    point-cleaning:
      title: {en: point cleaning, hu: váltótisztítás}
      rule: HU-15
      on: place
      asked_by: worker
      given_by: [operator]
      ending: {en: Each point lies as it was found., hu: Minden váltó az eredeti állásában áll.}
    depot-line:
      title: {en: an unbooked move on the depot's track, hu: menetrenden kívüli mozgás a kocsiszíni vágányon}
      rule: HU-21
      on: track
      asked_by: crew
      given_by: [operator]
    transfer:
      title: {en: a transfer between the termini, hu: átállás a végállomások között}
      rule: HU-22
      on: train
      asked_by: crew
      given_by: [operator]
