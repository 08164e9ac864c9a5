site: pecs-pecsvarad
start: "10:04"
timetable: true
exercise:
  title: {en: Keys and an order for Pécsvárad, hu: Kulcsok és rendelkezés Pécsváradra}
  brief:
    en: >
      You are the signaller at Pécs. Freight train 86410 is about to set out for Pécsvárad, where nobody is on
      duty. Its crew needs all that it takes to flag the crossings and to work the station, and an order for the
      way out. Pécs-Külváros and Pécs felső are played for you.
    hu: >
      Ön a pécsi forgalmi szolgálattevő. A 86410-es tehervonat Pécsváradra készül, ahol nincs személyzet. A
      vonatszemélyzetnek meg kell kapnia mindazt, ami az útátjárók fedezéséhez és az állomás kezeléséhez kell,
      valamint a rendelkezést az odaútra. Pécs-Külvárost és Pécs felsőt a szimuláció kezeli.
  lead_in: 6m
  time_allowed: 20m
  allowed: [order compose, order hand, order withdraw]
steps:
  - {do: shift on pecs, by: trainee}
  - wait: 6m
  - expect: {train 86410: standing at=pecs-kulvaros/I, run 86410: held due=give}
  - say: {en: "Crew of 86410: we have come for the keys and the order.", hu: "A 86410-es személyzete: a kulcsokért és a rendelkezésért jöttünk."}
  - {do: order compose 86410 --way even, refused: PP-06}
  - do: custody give bundle-1 86410
    task:
      en: Hand the crew a bundle of keys
      hu: Kulcsköteg átadása a személyzetnek
      rules: [PP-06]
      within: 2m
      alternatives: [custody give bundle-2 86410, custody give bundle-3 86410]
  - do: custody give flags-1 86410
    task:
      en: Hand over the discs and lamps for flagging
      hu: Az útátjárók fedezéséhez szükséges jelzőeszközök átadása
      rules: [PP-11, PP-13]
      within: 2m
      alternatives: [custody give flags-2 86410, custody give flags-3 86410]
  - do: order compose 86410 --way even
    task: {en: Compose the order for the way out, hu: A rendelkezés kiállítása az odaútra, rules: [PP-11], within: 3m}
  - do: order hand R1
    task: {en: Hand the order over, hu: A rendelkezés kézbesítése, rules: [PP-11], within: 4m, alternatives: [order hand R2]}
  - wait: 3m
  - expect: {train 86410: running}
