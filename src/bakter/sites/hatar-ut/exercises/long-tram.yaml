site: hatar-ut
place: ferde-utca
exercise:
  title: {en: A long tram, hu: Hosszú szerelvény}
  brief:
    en: >
      You work the panel at Ferde utca, with the route setter off. Tram 4201, 27 m long, has come to the
      alighting place. Behind it a 54 m tram is expected, which needs track II. Receive both, and send each
      out when its driver reports ready.
    hu: >
      Ön a Ferde utcai végállomás tabulátorkezelője, az önműködő állítás ki van kapcsolva. A 27 m hosszú
      4201-es a leszállóhelyre érkezett. Mögötte egy 54 m-es szerelvény várható, amelynek a II. vágány kell.
      Fogadja mindkettőt, és indítsa őket, amikor a vezetőjük jelentkezik.
  time_allowed: 20m
  allowed: [arrow, point throw V5 diverging]
steps:
  - do: field train 4201 --at K --length 27
  - say: {en: "Driver of 4201: I stand before K, and everyone is off.", hu: "A 4201-es vezetője: a K jelző előtt állok, mindenki leszállt."}
  - do: route set K I
    task: {en: "Receive 4201 on track I, and keep II for the long tram", hu: "A 4201-es fogadása az I. vágányra, hogy a II. a hosszúnak maradjon", rules: [HU-01, HU-10]}
  - wait: 45s
  - expect: {train 4201: at=I}
  - do: field train 4202 --at S --length 54
  - say: {en: "Driver of 4202: I am at S, with 54 m. May I come in?", hu: "A 4202-es vezetője: 54 m-es szerelvénnyel az S jelzőnél állok. Behaladhatok?"}
  - wait: 1s
  - do: route set S K
    refused: HU-11
  - do: route set K II
    task: {en: Set the way on from K into track II, hu: A K jelzőtől a II. vágányra vezető vágányút beállítása, rules: [HU-10, HU-11]}
  - do: route set S K
    task: {en: Admit 4202 to the alighting place, hu: A 4202-es beengedése a leszállóhelyre, rules: [HU-11], within: 90s}
  - wait: 1m
  - expect: {train 4202: at=II, alarm long-train: none}
  - say: {en: "Driver of 4201: ready to leave for Ady Endre út.", hu: "A 4201-es vezetője: indulásra kész vagyok az Ady Endre út felé."}
  - do: route set L ady-endre
    task: {en: Send 4201 out towards Ady Endre út, hu: A 4201-es indítása az Ady Endre út felé, rules: [HU-01, HU-03], on_cue: true}
  - wait: 1m
  - say: {en: "Driver of 4202: ready to leave for Határ út.", hu: "A 4202-es vezetője: indulásra kész vagyok a Határ út felé."}
  - do: route set M hatar-ut
    task: {en: Send 4202 out towards Határ út, hu: A 4202-es indítása a Határ út felé, rules: [HU-01], on_cue: true}
  - wait: 1m
  - expect: {track I: clear free, track II: clear free}
