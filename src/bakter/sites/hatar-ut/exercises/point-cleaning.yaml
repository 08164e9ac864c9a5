site: hatar-ut
place: ferde-utca
exercise:
  title: {en: Point cleaning, hu: Váltótisztítás}
  brief:
    en: >
      You work the panel at Ferde utca in a gap between trams. The point cleaner is about to ask for a permit,
      and will have to throw V8 by hand. See that this can be done without putting the equipment in fault,
      and that the terminus works again for the next tram, which takes track II.
    hu: >
      Ön a Ferde utcai végállomás tabulátorkezelője, két szerelvény közötti szünetben. A váltótisztító
      mindjárt engedélyt kér, és a V8 váltót kézzel kell állítania. Gondoskodjon róla, hogy a berendezés ettől
      ne kerüljön zavarba, és hogy a következő szerelvény már jelzőre járhasson be a II. vágányra.
  time_allowed: 20m
  allowed: [point throw V5 diverging]
steps:
  - {do: shift on operator, by: trainee}
  - {do: shift on worker, by: cleaner}
  - {do: permit ask point-cleaning ferde-utca 10:00 10:20, by: cleaner}
  - say: {en: "Point cleaner: may I clean V8? I have to throw it by hand.", hu: "Váltótisztító: tisztíthatom a V8-at? Kézzel kell átállítanom."}
  - do: permit grant P1
    task: {en: Grant the permit for point cleaning, hu: A váltótisztítás engedélyezése, rules: [HU-15], within: 90s}
  - do: equipment ferde-utca off
    task: {en: Switch the equipment off before V8 is thrown by hand, hu: A berendezés kikapcsolása a V8 kézi állítása előtt, rules: [HU-13, HU-15], within: 90s}
  - wait: 10s
  - {do: field throw V8 diverging, by: cleaner}
  - wait: 40s
  - {do: field throw V8 straight, by: cleaner}
  - {do: permit end P1 --confirm, by: cleaner}
  - say: {en: "Point cleaner: I have finished, and V8 lies as I found it.", hu: "Váltótisztító: végeztem, a V8 az eredeti állásában áll."}
  - do: equipment ferde-utca on
    task: {en: Switch the equipment on again, hu: A berendezés visszakapcsolása, rules: [HU-13], on_cue: true}
  - wait: 10s
  - expect: {equipment ferde-utca: on, permit P1: none}
  - do: field train 5201 --at K
  - say: {en: "Driver of 5201: I stand before K.", hu: "Az 5201-es vezetője: a K jelző előtt állok."}
  - do: route set K II --confirm
    task: {en: "See that 5201 stands before K, and receive it on track II", hu: "Meggyőződés arról, hogy az 5201-es a K előtt áll, és fogadása a II. vágányra", rules: [HU-09]}
  - wait: 45s
  - expect: {train 5201: at=II}
