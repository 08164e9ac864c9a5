title: With the loudspeakers out, a train that comes in on another track asks for the reason
site: szajol-mezotur
place: tiszatenyo
rules: [SM-34]
start: "10:20"
timetable: true
steps:
  - do: loudspeakers tiszatenyo out
  - do: setter off --train 37213
  - wait: 8m
  - do: route set C V
  - wait: 6m
  - expect: {train 37214: standing at=V, alarm track-reason: open SM-34}
