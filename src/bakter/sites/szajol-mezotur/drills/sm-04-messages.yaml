title: A train is signed in, offered, accepted and reported, each in its turn
site: szajol-mezotur
place: tiszatenyo
rules: [SM-04, SM-09]
steps:
  - do: shift on crew
    by: driver
  - do: shift on martfu
    by: neighbour
  - do: field train 37214 --at V2 --length 50
  - do: message offer 37214 martfu
    refused: SM-09
  - do: message sign-in 37214 06-00-123-4567
  - do: message accept 37214
    refused: true
  - do: message offer 37214 martfu
  - expect: {run 37214: offered signed-in due=accept, book szajol/telephone: entries=2 about=37214}
  - do: message accept 37214
  - do: message depart 37214
    refused: SM-04
  - do: route set V2 martfu
  - wait: 3m
  - do: message depart 37214
  - do: message arrive 37214
    refused: SM-04
  - expect: {run 37214: departed, book szajol/telephone: entries=4}
