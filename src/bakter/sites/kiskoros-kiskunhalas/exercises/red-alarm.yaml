site: kiskoros-kiskunhalas
exercise:
  title: {en: A red alarm, hu: Vörös riasztás}
  brief:
    en: >
      You are the controller at Kiskőrös, with the route setter off. Freight train 4522 is between Soltvadkert and
      Pirtó, just short of the hot-box detector. Seconds count when it alarms. Reach everyone who must know, and
      record what the crew reports. Do not let the train move on unless it is reported ready.
    hu: >
      Ön a kiskőrösi forgalomirányító, az önműködő állítás ki van kapcsolva. A 4522-es tehervonat Soltvadkert és
      Pirtó között, közvetlenül a hőnfutásjelző előtt halad. Riasztáskor minden másodperc számít. Értesítsen
      mindenkit, akit kell, és jegyezze be, amit a személyzet jelent. Készre jelentés nélkül ne engedje tovább a vonatot.
  lead_in: 220s
  time_allowed: 20m
  allowed: [hotbox told, block stop, signal stop, signal hold, route cancel, line close]
steps:
  - do: field train 4522 --at soltvadkert/V1 --length 300
  - do: field hotbox 4522 12 118
  - do: route set soltvadkert/V1 1090
  - do: route set pirto/A I
  - wait: 261s
  - expect: {hotbox H1: red, line soltvadkert-pirto: stopped}
  - do: hotbox told H1 driver
    task: {en: Call the driver with the defect and the axle's number, hu: A mozdonyvezető hívása a hibával és a tengely számával, rules: [HB-05], within: 30s}
  - do: hotbox told H1 line-controller
    task: {en: Tell the line controller, hu: A forgalmi vonalirányító értesítése, rules: [HB-08], within: 2m}
  - do: hotbox told H1 regional-controller
    task: {en: Record that the regional controller is told, hu: A területi főüzemirányító értesítésének bejegyzése, rules: [HB-08], within: 4m}
  - do: hotbox told H1 path-owner
    task: {en: Record that the path's owner is told, hu: A menetvonal-tulajdonos értesítésének bejegyzése, rules: [HB-08], within: 4m}
  - wait: 2m
  - expect: {hotbox H1: stopped, train 4522: standing at=line-1130}
  - say:
      en: "Driver of 4522: axle 12's left bearing has seized. We cannot move until the wagon examiner has come."
      hu: "A 4522-es mozdonyvezetője: a 12. tengely bal csapágya besült. A kocsivizsgáló megérkezéséig nem mozdulhatunk."
  - do: hotbox inspect H1 Axle 12's left bearing has seized
    task: {en: Record what the inspection found, hu: A vizsgálat eredményének bejegyzése, rules: [HB-07, HB-09], within: 2m, on_cue: true}
  - {do: hotbox release H1 --confirm, refused: HB-07}
  - wait: 30s
  - expect: {hotbox H1: inspected, train 4522: standing}
