title: Lost contact is entered at both ends and countersigned, and a phoned fault is passed on
site: pecs-pecsvarad
rules: [PP-19]
steps:
  - do: report no-contact pecsvarad From 10:00 to 10:20
  - expect: {book pecsvarad/telephone: entries=1, book pecs-felso/train: entries=1}
  - expect: {task T1: open post=felso, task T2: open post=crew}
  - do: task done T1
  - expect: {book pecsvarad/telephone: entries=2, task T1: none}
  - do: report fault pecsvarad The bell is dead --by shunter
  - expect: {book pecs-felso/fault: last=found, book pecsvarad/fault: last=found, task T3: open}
