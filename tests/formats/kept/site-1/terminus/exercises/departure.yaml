version: 1
site: ../site.yaml
place: ferde-utca
exercise:
  title: {en: A departure, hu: Indítás}
  brief: {en: Send the tram on track I out., hu: Indítsa el az I. vágányon álló villamost.}
  role: operator
  time_allowed: 5m
  grace: 1m
  lead_in: 0s
  allowed: [signal stop]
steps:
  - say: {en: "Driver: ready to leave.", hu: "Járművezető: indulásra kész vagyok."}
  - do: route set L ady-endre
    task: {en: Set the route, hu: A vágányút beállítása, rules: [HU-01], within: 30s, on_cue: true, alternatives: [route set L hatar-ut]}
  - wait: 15s
  - expect: {signal L: proceed}
