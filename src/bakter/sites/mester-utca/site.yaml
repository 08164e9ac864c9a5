# The terminus at Mester utca, after BKV's instruction of 2025-03-19.
# Its opening and its drawing are missing, so the layout is pieced together and most lengths are ours.
version: 1
id: mester-utca
name: Mester utca
kind: tramway
timetable: timetable.yaml
route_ids: {"51": "3510", 51A: "3511"}

agency: {name: BKV, url: "https://www.bkv.hu", assumed: [name, url]}
geography:
  places:
    mester-utca: {lat: 47.4822, lon: 19.0685, assumed: [lat, lon]}
  neighbours:
    haller: {name: Haller utca, edges: [from-haller, haller], lat: 47.4797, lon: 19.0728, assumed: [name, lat, lon]}
    korut: {name: Ferenc körút, edges: [korut], stop: false, lat: 47.4831, lon: 19.0683, assumed: [lat, lon]}

practice:
  release_delay: 30s
  point_throw: 2s
  point_timeout: 10s
  speed: 25
  assumed: [release_delay, point_throw, point_timeout, speed]

places:
  mester-utca:
    name: Mester utca
    books: {keeps: [incident, train, fault, telephone, orders], whole_site: true, assumed: [keeps]}
    draw: [0, 0]
    duty: {working_days: ["4:40", "22:00"], other_days: ["5:00", "22:00"]}
    equipment:
      when_off: {en: "V3 is thrown by hand, and drivers dispatch themselves", hu: "a V3 kézzel állítható, az indulás önindítós"}
      in_fault: {en: "V3 is thrown by hand, and each entry needs your word", hu: "a V3 kézzel állítható, behaladni csak engedéllyel szabad"}
      cites: {when_off: MU-08, in_fault: MU-08}
    stabling:
      prefer: II
      report_to: {en: the chief dispatcher, hu: a fődiszpécser}
      cites: {report_to: MU-12}
    cites: {duty: MU-10}
    assumed: [layout]

    layout:
      - [from-haller, liliom-board>, alighting, A>, V2.straight]
      - [V2.toe, V3.toe]
      - [V3.straight, <B, I, D>, loop, V5.diverging]
      - [along-korut, V5.straight]
      - [V5.toe, <H1, korut]
      - [V1.diverging, V2.diverging]
      - [V3.diverging, V4.diverging]
      - [haller, V1.toe]
      - [V1.straight, V4.straight]
      - [V4.toe, <C, II]

    tracks:
      from-haller: {length: 70, end: in, draw: [[0, 3], [3.5, 3]], assumed: [length], label: {en: from Haller utca, hu: Haller utca felől}}
      alighting: {length: 40, draw: [[3.5, 3], [7.5, 3]], assumed: [length], label: {en: alighting, hu: leszállóhely}}
      I: {length: 58, platform: true, stop_ids: ["007887"], draw: [[16, 3], [24.5, 3]], assumed: [length, stop_ids]}
      II: {length: 58, end: buffer, platform: true, stop_ids: ["007888"], draw: [[17.5, 6], [24.5, 6]], assumed: [length, stop_ids]}
      loop: {length: 20, draw: [[24.5, 3], [26, 3], [28, 1]], assumed: [length], label: {en: link, hu: összekötő}}
      along-korut: {length: 60, end: out, no_routes: true, draw: [[22.5, 0], [27.5, 0]], assumed: [length], label: {en: along the Körút, hu: a körúton tovább}}
      korut:
        label: {en: Körút, hu: körút}
        length: 58
        end: both
        no_passengers: true
        reverse_behind: V5
        draw: [[30, 0], [34, 0]]
        cites: {no_passengers: MU-12, reverse_behind: MU-05}
      haller: {length: 60, end: out, draw: [[0, 6], [7, 6]], assumed: [length], label: {en: to Haller utca, hu: Haller utca felé}}

    points:
      V1: {worked: trailable, draw: [8, 6]}
      V2: {worked: spring, rest: diverging, draw: [11, 3], assumed: [worked, rest]}
      V3:
        # Past A, a tram that came in on sight, or whose route was released by force, has nothing to lock it.
        look_when_occupied: V2
        fault_when_lost_for: 2m
        draw: [13, 3]
        cites: {fault_when_lost_for: MU-07, worked: MU-02}
        assumed: [look_when_occupied]
      V4: {worked: spring, rest: straight, draw: [16, 6], assumed: [worked, rest]}
      V5:
        rest: straight
        returns: true
        locked_until_returned: true
        look_when_occupied: loop
        draw: [29, 0]
        cites: {returns: MU-05, locked_until_returned: MU-05, worked: MU-02}
        assumed: [look_when_occupied]

    signals:
      A: {kind: bar, authority_when: [fault], cites: {authority_when: MU-08}}
      B: {}
      C: {}
      D:
        authority_when: ["off", fault]
        authority_check:
          en: V5 is set diverging by hand, and a flagman covers the move and has given permission
          hu: a V5 kézzel kitérőbe van állítva, a menetet fedezik, és a fedező engedélyt adott
        cites: {authority_when: MU-09}
      H1: {kind: bar, button: true, authority_when: [fault], cites: {button: MU-04, authority_when: MU-08}}
      liliom-board: {kind: board}

    crossings:
      angyal-utca: {over: [V1, V2], closes_in: 5s, cites: {over: MU-03}, assumed: [over, closes_in], label: {en: Angyal utca, hu: Angyal utca}}

    single_lines:
      korut: {tracks: [loop, V5, korut], assumed: [tracks]}

passengers:
  ends:
    mester-utca/haller: {name: Nagysándor József utca, lines: {51A: Ferencváros vasútállomás}, assumed: [name, lines]}
  places:
    mester-utca:
      arrow: {left: I, right: II, assumed: [left, right, waits_until]}
