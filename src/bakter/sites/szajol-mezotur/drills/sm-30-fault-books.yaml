title: A fault goes into Szajol's book, and into Tiszatenyő's only while it is attended
site: szajol-mezotur
place: tiszatenyo
rules: [SM-30]
steps:
  - do: field fail point 14
  - expect: {book szajol/fault: entries=1 last=found about=14, book tiszatenyo/fault: entries=0}
  - do: book report szajol/fault 1 To the signalling dispatcher, by telephone
  - do: field repair point 14
  - wait: 10s
  - expect: {book szajol/fault: entries=3 last=repaired about=14, book tiszatenyo/fault: entries=0}

  - do: attendant tiszatenyo on
    by: attendant
  - do: field fail point 16
  - expect: {book szajol/fault: entries=4 about=16, book tiszatenyo/fault: entries=1 last=found about=16}
  - do: book report szajol/fault 4 To the signalling dispatcher
  - expect: {book tiszatenyo/fault: entries=2 last=reported by=operator}
  - do: book repair tiszatenyo/fault 1 The detection rod was adjusted
    by: attendant
  - expect: {book szajol/fault: entries=6 last=repaired about=16 by=attendant}

  # Kétpó's faults are not the attendant's, and one found while the logbook is away is not lost.
  - do: service kill logbook
  - do: field fail point ketpo/2
  - do: service start logbook
  - expect: {book szajol/fault: entries=7 last=found about=2, book tiszatenyo/fault: entries=3}
