# The two termini at Határ út M, after BKV's instruction in force from 2019-10-23.
# Its drawing is missing, so the layout is pieced together from the text and most lengths are ours.
version: 1
id: hatar-ut
name: Határ út M
kind: tramway
timetable: timetable.yaml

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
    draw: [0, -2.2]
    trial_throw_after_fault: true
    stabling: {prefer: I}
    cites: {trial_throw_after_fault: HU-14}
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
      from-ady-endre: {length: 70, end: in, draw: [[0, 2], [4, 2]], assumed: [length]}
      from-hatar-ut: {length: 70, end: in, draw: [[0, 0], [4, 0]], assumed: [length]}
      alighting:
        length: 40
        no_stopping_over: 38
        draw: [[7, 2], [11, 2]]
        cites: {no_stopping_over: HU-11}
        assumed: [length]
      I:
        length: 40
        end: buffer
        platform: true
        max_length: 36
        max_pantographs: 1
        draw: [[17, 2], [22, 2]]
        cites: {max_length: HU-10, max_pantographs: HU-10}
        assumed: [length]
      II: {length: 62, platform: true, draw: [[17, 5], [23, 5]], assumed: [length]}
      N-footway: {length: 6, draw: [[23, 5], [24.5, 5]], assumed: [length]}
      N-approach: {length: 32, draw: [[24.5, 5], [27.5, 5]], assumed: [length]}
      koer-road: {length: 18, draw: [[27.5, 5], [29, 5]], assumed: [length]}
      depot-line: {length: 200, draw: [[32.5, 5], [35.5, 5]], assumed: [length]}
      szava: {length: 70, end: both, draw: [[35.5, 5], [38, 5]], assumed: [length]}
      exit: {length: 40, draw: [[7, 5], [11, 5]], assumed: [length]}
      ady-endre: {length: 60, end: out, draw: [[0, 5], [4, 5]], assumed: [length]}
      hatar-ut: {length: 60, end: out, draw: [[0, 7], [4, 7]], assumed: [length]}

    points:
      V2: {worked: hand, draw: [31.5, 5]}
      V3: {worked: spring, rest: straight, draw: [16, 5]}
      V4: {worked: spring, rest: diverging, draw: [16, 2]}
      V5:
        rest: straight
        returns: true
        look_when_occupied: alighting
        fault_when_thrown_by_hand: true
        draw: [12, 2]
        cites: {returns: HU-02, look_when_occupied: HU-09, fault_when_thrown_by_hand: HU-15}
      V6: {worked: trailable, draw: [12, 5]}
      V7: {worked: trailable, draw: [6, 2]}
      V8: {fault_when_thrown_by_hand: true, draw: [6, 5], cites: {fault_when_thrown_by_hand: HU-15}}

    diamonds:
      scissors: {length: 8, draw: [14, 3.5], assumed: [length]}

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
      S: {shows: occupied, of: from-ady-endre, draw: [2.2, 3]}
      T: {shows: occupied, of: from-hatar-ut, draw: [2.2, 1]}
      N: {shows: proceed, of: N, draw: [34, 3.6]}
      V8: {shows: position, of: V8, draw: [7, 6.4]}

    crossings:
      koer-utca:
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
    draw: [4, 9]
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
      from-ulloi: {length: 70, end: in, draw: [[4, 14], [7, 14]], assumed: [length]}
      alighting: {length: 40, draw: [[7, 14], [11, 14]], assumed: [length]}
      III: {length: 62, platform: true, draw: [[17, 11], [23, 11]], assumed: [length]}
      IV:
        length: 96
        end: buffer
        platform: true
        max_length: 90
        max_trains: 3
        max_stabled_in_service: 1
        draw: [[17, 14], [26, 14]]
        cites: {max_length: HU-19, max_trains: HU-19, max_stabled_in_service: HU-19}
        assumed: [length]
      III-approach: {length: 40, draw: [[23, 11], [25, 11], [27.5, 8]], assumed: [length]}
      koer-road: {length: 18, draw: [[27.5, 8], [29, 8]], assumed: [length]}
      ulloi: {length: 60, end: out, draw: [[4, 11], [11, 11]], assumed: [length]}

    points:
      V9: {worked: driver, draw: [12, 14]}
      V10: {worked: trailable, draw: [12, 11]}
      V11: {worked: spring, rest: diverging, draw: [16, 11]}
      V12: {worked: spring, rest: diverging, draw: [16, 14]}

    diamonds:
      scissors: {length: 8, draw: [14, 12.5], assumed: [length]}

    signals:
      V9-board: {kind: board}
      III-board: {kind: board, waits_for: ferde-utca/koer-utca}
      III-wait: {kind: board}
