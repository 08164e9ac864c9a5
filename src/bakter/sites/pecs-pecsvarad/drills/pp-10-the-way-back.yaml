title: The crew reports its arrival, and returns only when all is in order
site: pecs-pecsvarad
timetable: true
rules: [PP-08, PP-09, PP-10]
steps:
  - wait: 70m
  - do: shift on crew
    by: driver
  - do: message arrive 86410
    refused: PP-01
  - wait: 10m
  - do: message offer 86411
    refused: PP-01
  - do: message arrive 86411
    by: driver
  - do: keys insert pecsvarad
  - do: message offer 86411
    refused: PP-10
  - do: keys remove pecsvarad
  - do: vehicle leave pecsvarad/I 3155-001
  - do: message offer 86411
    refused: PP-10
  - do: vehicle take 3155-001
  - wait: 45m
  - expect: {train 86411: standing, run 86411: held due=offer}
  - do: recorder off
  - do: message offer 86411
    refused: PP-09
  - do: message offer 86411 --witness driver
    by: driver
  - wait: 2m
  - expect: {train 86411: running}
