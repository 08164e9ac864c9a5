title: The incident book takes the operator's entries and the equipment's, and loses none to a correction
site: hatar-ut
place: ferde-utca
rules: [HU-23]
steps:
  - do: book write incident A passenger's bag was found on track II
  - expect: {book incident: entries=1 last=note by=operator}
  - do: field trail V8
  - expect: {book incident: entries=2 last=event about=V8}
  - do: book correct incident 1 The bag was on track I
  - expect: {book incident: entries=3 last=correction strikes=1}
  - do: book correct incident 1 It was on track III
    refused: true
  - do: book correct incident 4 There is no such entry
    refused: true
