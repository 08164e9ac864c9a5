title: A point under maintenance is locked, and moves only when the worker asks
site: szajol-mezotur
place: tiszatenyo
rules: [SM-10]
steps:
  - do: shift on worker
    by: foreman
  - do: permit ask point-maintenance 14 10:00 10:30
    by: foreman
  - expect: {permit P1: asked, point 14: free}
  - do: permit grant P1
  - wait: 1s
  - expect: {permit P1: in-force, point 14: locked}
  - do: point throw 14 straight
    refused: G-04
  - do: point unlock 14
    refused: true
  - do: permit move P1
    by: foreman
  - do: point throw 14 straight
  - do: route set A I
    refused: true
  - wait: 61s
  - expect: {point 14: straight locked}
  - do: field train 702 --at A
  - wait: 1s
  - do: permit warn P1 702
  - expect: {permit P1: due=acknowledge}
  - do: permit acknowledge P1 702
    by: foreman
  - wait: 30m
  - expect: {permit P1: in-force overdue, alarm permit-overdue: open, point 14: locked}
  - do: permit end P1
    by: foreman
  - expect: {permit P1: none, alarm permit-overdue: none, point 14: free}
