title: A train that starts here leaves only after its ready report
site: szajol-mezotur
place: tiszatenyo
timetable: true
rules: [SM-29]
steps:
  - do: shift on crew
    by: driver
  - wait: 50m
  - expect: {train 37214: standing, run 37214: held due=ready, order R1: valid, signal V2: stop held}
  - do: message ready 37214
    by: driver
  - wait: 2m
  - expect: {train 37214: running}
