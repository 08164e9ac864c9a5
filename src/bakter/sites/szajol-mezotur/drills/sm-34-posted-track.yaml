title: With the loudspeakers out, a train that comes in on another track asks for the reason
site: szajol-mezotur
place: tiszatenyo
rules: [SM-34]
start: "10:20"
timetable: true
steps:
  - do: loudspeakers tiszatenyo out
  - do: track close II
  - wait: 14m
  - expect: {train 37214: standing not at=II, alarm track-reason: open SM-34}
