site: mester-utca
exercise:
  title: {en: The equipment in fault, hu: Zavar a berendezésben}
  brief:
    en: >
      You work the panel at Mester utca. V3 has had no end position for two minutes, and the equipment has gone
      into fault. Record it, and keep the trams coming in: the one from Haller utca on track II, and the one
      from the körút on track I. Put the equipment back to work when the fitter has finished.
    hu: >
      Ön a Mester utcai végállomás kezelője. A V3 váltónak két perce nincs végállása, ezért a berendezés zavarba
      került. Nyugtázza a zavart, és fogadja tovább a szerelvényeket: a Haller utca felőlit a II., a körút
      felőlit az I. vágányra. Ha a szerelő végzett, helyezze újra üzembe a berendezést.
  lead_in: 121s
  time_allowed: 25m
steps:
  - do: field fail point V3
  - wait: 121s
  - expect: {equipment mester-utca: fault}
  - do: alarm acknowledge interlocking:equipment-fault:mester-utca
    task: {en: Acknowledge the fault, hu: A zavar nyugtázása, rules: [MU-07]}
  - do: train add 5101 --from from-haller --to haller --leaves 10:50
  - wait: 1m
  - expect: {train 5101: standing at=alighting, alarm authority-wanted A: open}
  - say: {en: "Driver of 5101: I have stopped at A. Which track?", hu: "Az 5101-es vezetője: megálltam az A jelzőnél. Melyik vágányra mehetek?"}
  - do: train authorise 5101 II
    task: {en: "Permit 5101 to pass A, and name its track", hu: "Az 5101-es behaladásának engedélyezése az A jelzőnél, a vágány megnevezésével", rules: [MU-08], within: 90s}
  - do: train add 5102 --from korut --to haller --leaves 10:55
  - wait: 40s
  - expect: {train 5101: at=II, train 5102: standing at=korut}
  - say: {en: "Driver of 5102: I stand at H1. May I come in?", hu: "Az 5102-es vezetője: a H1 jelzőnél állok. Behaladhatok?"}
  - do: train authorise 5102
    task: {en: Permit 5102 to pass H1, hu: Az 5102-es behaladásának engedélyezése a H1 jelzőnél, rules: [MU-08], within: 90s}
  - wait: 1m
  - expect: {train 5102: at=I}
  - do: field repair point V3
  - say: {en: "Fitter: V3 is repaired, and I have tried it both ways.", hu: "Szerelő: a V3-at megjavítottam, és mindkét irányba kipróbáltam."}
  - do: equipment mester-utca on --confirm
    task: {en: Switch the equipment on again, hu: A berendezés visszakapcsolása, rules: [MU-07], on_cue: true}
  - wait: 5s
  - expect: {equipment mester-utca: on, alarm equipment-fault: none}
