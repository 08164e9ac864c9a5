site: pecs-pecsvarad
place: pecsvarad
exercise:
  title: {en: Leaving a wagon at Pécsvárad, hu: Kocsi hátrahagyása Pécsváradon}
  brief:
    en: >
      You are the train crew at Pécsvárad, with a permit for shunting and scotch 1. Wagon 3155-001 is to be left
      on track I, which lies behind point 3 and derailer VS1. Open the way with the keys. When the shunter reports
      the move done, record and secure the wagon, lock the station normal, and report the shunting ended.
    hu: >
      Ön a vonatszemélyzet Pécsváradon; van tolatási engedélye, és Önnél van az 1. kocsifogó alátét. A 3155-001
      kocsit az I. vágányon kell hagyni, amely a 3. váltó és a VS1 kisiklasztó saru mögött van. Nyissa meg az utat a
      kulcsokkal. Ha a tolatásvezető jelenti a mozgás végét, jegyezze be és biztosítsa a kocsit, zárja le az állomást
      szabványos állásban, és jelentse a tolatás befejezését.
  role: crew
  time_allowed: 30m
steps:
  - {do: shift on crew, by: trainee}
  - {do: permit ask urgent-shunting pecsvarad 10:00 11:00, by: trainee}
  - {do: permit grant P1, by: signaller}
  - {do: custody give scotch-1 crew, by: signaller}
  - {do: key unlock 3, refused: PP-04}
  - do: keys insert pecsvarad
    task: {en: Put the master keys in, hu: A főkulcsok behelyezése, rules: [PP-04]}
  - do: key unlock 3
    task: {en: Unlock point 3, hu: A 3. váltó nyitása, rules: [PP-04], within: 2m}
  - do: key unlock VS1
    task: {en: Unlock derailer VS1, hu: A VS1 kisiklasztó saru nyitása, rules: [PP-04], within: 3m}
  - do: field throw 3 diverging
    task: {en: Throw point 3 for track I, hu: A 3. váltó átállítása az I. vágány felé, rules: [PP-04], within: 3m}
  - do: field throw VS1 off
    task: {en: Take the derailer off, hu: A saru levétele, rules: [PP-04], within: 3m}
  - wait: 40s
  - say: {en: "Shunter: the wagon stands on track I, and the engine is back on II.", hu: "Tolatásvezető: a kocsi az I. vágányon áll, a mozdony visszaállt a II.-ra."}
  - do: vehicle leave pecsvarad/I 3155-001
    task: {en: Record the wagon on track I, hu: A kocsi bejegyzése az I. vágányra, rules: [PP-18], within: 4m, on_cue: true}
  - do: custody place scotch-1 3155-001
    task: {en: Secure it with the scotch, hu: A kocsi biztosítása a kocsifogó alátéttel, rules: [PP-18], within: 5m}
  - do: field throw VS1 on
    task: {en: Put the derailer back on, hu: A saru visszahelyezése, rules: [PP-04], within: 5m, on_cue: true}
  - do: key lock VS1
    task: {en: Lock it, hu: A saru lezárása, rules: [PP-04], within: 5m, on_cue: true}
  - do: field throw 3 straight
    task: {en: Throw point 3 back, hu: A 3. váltó visszaállítása, rules: [PP-04], within: 5m, on_cue: true}
  - do: key lock 3
    task: {en: Lock it normal, hu: A váltó lezárása szabványos állásban, rules: [PP-04], within: 5m, on_cue: true}
  - do: keys remove pecsvarad
    task: {en: Take the master keys out, hu: A főkulcsok kivétele, rules: [PP-04, PP-10], within: 6m, on_cue: true}
  - do: permit end P1
    task: {en: Report the shunting ended, hu: A tolatás befejezésének jelentése, rules: [PP-10, PP-18], within: 7m, on_cue: true}
  - wait: 5s
  - expect: {keys: out normal, vehicle 3155-001: secured, permit P1: none}
