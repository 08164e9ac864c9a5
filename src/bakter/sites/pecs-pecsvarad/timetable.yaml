# Made up. The times, numbers and workings are not MÁV's.
# Even trains run towards Pécsvárad. Times of calls count from entering the site.
version: 1
made_up: true
trains:
  - line: freight
    first_number: 86410
    number_step: 2
    length: 180
    pantographs: 0
    speed: 40
    takes: 3h8m
    origin: pecs
    destination: pecs
    in_service: false
    calls:
      - {track: pecs-kulvaros/I, arrives: 4m, leaves: 7m}
      - {track: pecs-felso/II, arrives: 19m, leaves: 23m}
      - {track: pecsvarad/II, arrives: 1h11m, leaves: 1h56m, number_rises_by: 1}
      - {track: pecs-felso/II, arrives: 2h43m, leaves: 2h48m}
      - {track: pecs-kulvaros/I, arrives: 3h, leaves: 3h5m}
    enters: [{first: "10:05"}, {first: "14:35"}]
