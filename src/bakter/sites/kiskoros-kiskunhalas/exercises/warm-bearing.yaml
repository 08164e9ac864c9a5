site: kiskoros-kiskunhalas
exercise:
  title: {en: An orange alarm, hu: Narancssárga riasztás}
  brief:
    en: >
      You are the controller at Kiskőrös, with the route setter off. Freight train 4522 has left Soltvadkert,
      with its way set through Pirtó, and is nearing the hot-box detector. Deal with what the detector finds,
      until the train is on its way again and the sheet is closed. Record no finding before the crew reports it.
    hu: >
      Ön a kiskőrösi forgalomirányító, az önműködő állítás ki van kapcsolva. A 4522-es tehervonat elindult
      Soltvadkertről, Pirtón áthaladó vágányútja van, és a hőnfutásjelzőhöz közeledik. Intézkedjen a jelzés
      szerint, amíg a vonat tovább nem indul, és az adatlapot le nem zárta. A vizsgálat eredményét csak a
      személyzet jelentése után jegyezze be.
  lead_in: 200s
  time_allowed: 30m
steps:
  - do: field train 4522 --at soltvadkert/V1 --length 300
  - do: field hotbox 4522 7 85
  - do: route set soltvadkert/V1 1090
  - do: route set pirto/A I
  - do: route set pirto/V1 1220
  - wait: 261s
  - expect: {hotbox H1: orange stopping}
  - do: hotbox told H1 driver
    task: {en: Tell the driver why the train is stopped, hu: A mozdonyvezető értesítése a megállítás okáról, rules: [HB-03]}
  - do: hotbox told H1 line-controller
    task: {en: Tell the line controller, hu: A forgalmi vonalirányító értesítése, rules: [HB-08], within: 2m}
  - do: hotbox told H1 regional-controller
    task: {en: Record that the regional controller is told, hu: A területi főüzemirányító értesítésének bejegyzése, rules: [HB-08], within: 5m}
  - do: hotbox told H1 path-owner
    task: {en: Record that the path's owner is told, hu: A menetvonal-tulajdonos értesítésének bejegyzése, rules: [HB-08], within: 5m}
  - wait: 255s
  - expect: {hotbox H1: stopped, train 4522: standing at=pirto/I}
  - say:
      en: "Driver of 4522: axle 7's left bearing is warm, and turns freely. We are ready to go on, at 40 km/h at most."
      hu: "A 4522-es mozdonyvezetője: a 7. tengely bal csapágya meleg, de szabadon forog. Legfeljebb 40 km/h-val tovább tudunk menni."
  - do: hotbox inspect H1 Axle 7's left bearing is warm, and turns freely
    task: {en: Record what the inspection found, hu: A vizsgálat eredményének bejegyzése, rules: [HB-07, HB-09], within: 2m, on_cue: true}
  - do: hotbox ready H1 At most 40 km/h
    task: {en: Record the ready report and its conditions, hu: A készre jelentés és a feltételek bejegyzése, rules: [HB-07], within: 3m, on_cue: true}
  - do: hotbox told H1 stations-ahead
    task: {en: Give the conditions to the stations ahead, hu: A feltételek közlése a következő állomásokkal, rules: [HB-07], within: 4m}
  - do: hotbox told H1 conditions
    task: {en: Give them to the line controller, hu: A feltételek közlése a vonalirányítóval, rules: [HB-07], within: 4m}
  - do: hotbox release H1 --confirm
    task: {en: Release the train, hu: A vonat továbbengedése, rules: [HB-07], within: 5m}
  - do: route set pirto/V1 1220
    task: {en: Clear Pirtó's exit signal again, hu: Pirtó kijárati jelzőjének újbóli szabadra állítása, rules: [G-03], within: 6m, on_cue: true}
  - do: hotbox close H1
    task: {en: Close the sheet, hu: Az adatlap lezárása, rules: [HB-09], within: 6m}
  - wait: 30s
  - expect: {hotbox H1: closed, train 4522: running}
