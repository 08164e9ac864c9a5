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
    takes: 3h25m
    origin: pecs
    destination: pecs
    in_service: false
    calls:
      - {track: pecs-kulvaros/I, arrives: 4m, leaves: 7m}
      - {track: pecs-felso/II, arrives: 19m, leaves: 23m}
      - {track: pecsvarad/II, arrives: 1h20m, leaves: 2h5m, number_rises_by: 1}
      - {track: pecs-felso/II, arrives: 3h1m, leaves: 3h5m}
      - {track: pecs-kulvaros/I, arrives: 3h18m, leaves: 3h21m}
    enters: [{first: "10:05"}, {first: "14:35"}]
