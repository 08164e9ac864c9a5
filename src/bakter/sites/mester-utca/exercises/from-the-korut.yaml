site: mester-utca
exercise:
  title: {en: A tram from the körút, hu: Szerelvény a körút felől}
  brief:
    en: >
      You work the panel at Mester utca, with the route setter off. Tram 5101 waits at A, and another is about
      to come from the körút. That one can reach only one of the two tracks. Receive both, and send each out
      towards Haller utca when its driver reports ready.
    hu: >
      Ön a Mester utcai végállomás kezelője, az önműködő állítás ki van kapcsolva. Az 5101-es az A jelzőnél
      vár, és a körút felől is érkezik egy szerelvény, amely csak az egyik vágányt éri el. Fogadja mindkettőt,
      és indítsa őket a Haller utca felé, amikor a vezetőjük jelentkezik.
  time_allowed: 20m
  allowed: [arrow]
steps:
  - do: field train 5101 --at A
  - say: {en: "Driver of 5101: I stand at A, and everyone is off.", hu: "Az 5101-es vezetője: az A jelzőnél állok, mindenki leszállt."}
  - do: route set A II
    task: {en: "Receive 5101 on track II, and keep I for the tram from the körút", hu: "Az 5101-es fogadása a II. vágányra, hogy az I. a körút felől érkezőnek maradjon", rules: [MU-01, MU-03]}
  - wait: 1m
  - expect: {train 5101: at=II}
  - do: field train 5102 --at H1
  - wait: 1s
  - expect: {alarm request H1: open}
  - do: route set H1 I
    task: {en: Answer the request from H1, hu: A H1 jelzőtől érkező kérés teljesítése, rules: [MU-04], on_cue: true}
  - wait: 1m
  - expect: {train 5102: at=I}
  - say: {en: "Driver of 5101: ready to leave.", hu: "Az 5101-es vezetője: indulásra kész vagyok."}
  - do: route set C haller
    task: {en: Send 5101 out from track II, hu: Az 5101-es indítása a II. vágányról, rules: [MU-01], on_cue: true}
  - wait: 1m
  - say: {en: "Driver of 5102: ready to leave.", hu: "Az 5102-es vezetője: indulásra kész vagyok."}
  - do: route set B haller
    task: {en: Send 5102 out from track I, hu: Az 5102-es indítása az I. vágányról, rules: [MU-01, MU-02], on_cue: true}
  - wait: 1m
  - expect: {track I: clear free, track II: clear free}
