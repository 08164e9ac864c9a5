title: A shift is handed over with all that is open, and its holds pass to the successor
site: szajol-mezotur
place: tiszatenyo
rules: [SM-31]
steps:
  - do: shift on controller
    by: day-shift
  - do: point lock 14 Loose cover
    by: day-shift
  - do: permit ask works III 10:00 12:00
  - do: custody give office-key attendant
  - do: shift on controller
    by: night-shift
    refused: SM-31
  - do: shift accept controller
    by: night-shift
    refused: SM-31
  - do: shift off controller
    by: day-shift
    refused: SM-31
  - do: shift handover controller
    by: day-shift
  - expect: {shift controller: offered open=3}
  - do: shift accept controller
    by: night-shift
  - expect: {shift controller: held holder=night-shift, book szajol/train: by=night-shift}
  - do: point unlock 14
    by: night-shift
