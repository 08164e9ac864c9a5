site: szajol-mezotur
place: tiszatenyo
exercise:
  title: {en: A point without detection, hu: Végállás nélküli váltó}
  brief:
    en: >
      You are the controller at Szajol, with the route setter off. At Tiszatenyő point 10 has lost its detection,
      and train 702 stands at A, bound for track II. The attendant is on the way to the point. Bring the train
      in safely, and give the point back to work once it is repaired.
    hu: >
      Ön a szajoli forgalomirányító, az önműködő állítás ki van kapcsolva. Tiszatenyőn a 10. váltó elvesztette a
      végállását, a 702-es vonat pedig az A jelzőnél áll, és a II. vágányra kell bejárnia. A jelenlétes úton van
      a váltóhoz. Járassa be a vonatot biztonságosan, a javítás után pedig adja vissza a váltót a forgalomnak.
  time_allowed: 30m
  allowed: [book report, book repair, task done, report, custody give, custody return]
steps:
  - do: field fail point 10
  - do: field train 702 --at A --length 150
  - {do: route set A II, refused: SM-18}
  - do: route set A II --call-on
    task: {en: Lock the route from A into track II for a call-on, hu: Az A jelzőtől a II. vágányra vezető vágányút lezárása hívójelzéshez, rules: [SM-13, SM-18], within: 2m}
  - wait: 20s
  - say:
      en: "Attendant: I have inspected point 10. It lies diverging and is clamped, and I keep the key."
      hu: "Jelenlétes: a 10. váltót megvizsgáltam. Kitérő irányban áll, biztonsági betéttel lezártam, a kulcs nálam van."
  - {do: signal call-on A --confirm, refused: SM-18}
  - do: point clamp 10 diverging attendant --confirm
    task: {en: "Record the clamp, and who keeps its key", hu: A biztonsági betét és a kulcs őrzőjének bejegyzése, rules: [SM-18], within: 90s, on_cue: true}
  - do: signal call-on A --confirm
    task:
      en: Show call-on at A
      hu: Hívójelzés kivezérlése az A jelzőre
      rules: [SM-13]
      within: 2m
      alternatives: [train authorise 702]
  - wait: 320s
  - expect: {train 702: standing at=II, route A II: free}
  - do: field repair point 10
  - say: {en: "Fitter: point 10 is repaired. May the clamp come off?", hu: "Műszerész: a 10. váltó javítása kész. Kivehető a biztonsági betét?"}
  - do: point unclamp 10 --confirm
    task: {en: Permit the clamp to be opened, hu: A biztonsági betét nyitásának engedélyezése, rules: [SM-18], on_cue: true}
  - wait: 5s
  - expect: {point 10: not clamped not lost}
