title: A long repair calls out an attendant, who walks the station within two hours
site: szajol-mezotur
place: tiszatenyo
rules: [SM-08]
steps:
  - do: report repair tiszatenyo --takes 2h
  - expect: {task T1: none}
  - do: report repair tiszatenyo Point machine --takes 3h
  - expect: {task T1: open post=controller}
  - do: attendant tiszatenyo on
    by: attendant
  - wait: 119m
  - expect: {task T2: open post=attendant, alarm task-overdue: none}
  - wait: 2m
  - expect: {task T2: overdue, alarm task-overdue: open}
  - do: task done T2
    by: attendant
  - expect: {alarm task-overdue: none, book tiszatenyo/train: about=T2 by=attendant}
