site: szajol-mezotur
place: tiszatenyo
exercise:
  title: {en: A failed crossing, hu: Használhatatlan útátjáró}
  brief:
    en: >
      You are the controller at Szajol, with the route setter off. Train 702 stands on track III at Tiszatenyő,
      about to leave for Mezőtúr on the right track. A crossing ahead of it has just failed. Tell
      everyone who needs to know: the train may leave only when they all do, and its driver asks to.
    hu: >
      Ön a szajoli forgalomirányító, az önműködő állítás ki van kapcsolva. A 702-es vonat Tiszatenyő III.
      vágányán áll, és a jobb vágányon indulna Mezőtúr felé. Előtte most hibásodott meg egy útátjáró.
      Értesítsen mindenkit, akit érint: a vonat csak akkor indulhat, ha már mind tudnak róla, és a mozdonyvezető jelentkezik.
  lead_in: 5m15s
  time_allowed: 25m
  grace: 3m
  allowed: [crossing isolate AS98, book report, task done, message offer, message depart, message arrive, message sign-in, order halt]
steps:
  - do: train add 702 --from szajol-right --to mezotur-right --track III --length 150 --leaves 10:06
  - do: route set A III
  - wait: 5m
  - expect: {train 702: standing at=III}
  - {do: shift on controller, by: trainee}
  - do: field fail crossing AS98
  - wait: 15s
  - expect: {task T1: open, run 702: due=compose due=flagmen}
  - do: task done T1 Mezőtúr and Martfű
    task: {en: Tell the neighbours of the failed crossing, hu: A szomszéd állomások értesítése az útátjáró hibájáról, rules: [SM-06], within: 3m}
  - do: message flagmen 702
    task: {en: Tell the flagmen of 702, hu: A jelzőőrök értesítése a 702-es vonatról, rules: [SM-06], within: 3m}
  - do: order compose 702
    task: {en: Compose the written order for 702, hu: Az írásbeli rendelkezés kiállítása a 702-esnek, rules: [SM-06], within: 3m}
  - do: order dictate R1
    task: {en: Dictate it to the driver, hu: A rendelkezés tollba mondása a mozdonyvezetőnek, rules: [SM-23], within: 4m, alternatives: [order dictate R2]}
  - say: {en: "Driver of 702: I have taken the order down. May I leave?", hu: "A 702-es mozdonyvezetője: a rendelkezést leírtam. Indulhatok?"}
  - wait: 10s
  - expect: {order R1: valid covers=AS98}
  - do: route set V3 mezotur-right
    task: {en: Let 702 leave once the order is read back, hu: A 702-es indítása a rendelkezés visszaolvasása után, rules: [SM-01, SM-23], on_cue: true}
  - wait: 1m
  - expect: {train 702: running}
