title: Point cleaning has a permit, and ends with a report
site: hatar-ut
rules: [HU-15]
steps:
  - do: permit ask point-cleaning ferde-utca 10:00 10:20
    by: cleaner
  - do: permit grant P1
  - wait: 21m
  - expect: {permit P1: in-force overdue, alarm permit-overdue: open}
  - do: permit end P1
    by: cleaner
    refused: HU-15
  - do: permit end P1 --confirm
    by: cleaner
