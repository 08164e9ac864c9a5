title: With the loudspeakers out, a passenger train leaves its posted track only for a recorded reason
site: szajol-mezotur
place: tiszatenyo
rules: [SM-34]
start: "10:20"
timetable: true
steps:
  - do: train track 7413 V
  - expect: {zone UK2: track-change train=7413}
  - do: loudspeakers tiszatenyo out
  - expect: {loudspeakers: out, zone UK2: quiet, book szajol/fault: entries=1}
  - do: passengers advertise tiszatenyo Tavaszi kirándulójegy
    refused: SM-34
  - do: service kill traffic
  - do: service start traffic
  - do: train track 37213 III
    refused: SM-34
  - do: train track 37213 V the platform is being cleared of snow
  - expect: {book szajol/train: about=37213 by=operator}
  # Back to the posted track needs no reason.
  - do: train track 7413 IV
  - wait: 13m
  - expect: {train 37214: at=V, zone UK2: made=1, alarm track-reason: none}
  - do: loudspeakers tiszatenyo working
  - expect: {book szajol/fault: entries=2}
  - wait: 5m10s
  - expect: {zone UK2: departure train=37214}
