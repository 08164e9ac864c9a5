title: A typed message cuts an advert short, and goes into the train log
site: szajol-mezotur
place: tiszatenyo
rules: [SM-34]
steps:
  - do: passengers advertise tiszatenyo Váltsa meg jegyét az automatából, és utazzon kedvezménnyel!
  - do: passengers advertise UK1 Tavaszi kirándulójegy
  - expect: {zone UK1: speaking advert queued=1, book szajol/train: entries=0}
  - do: passengers tell UK2 Az aluljáró le van zárva. // The subway is closed.
  - expect: {zone UK2: speaking message, zone UB: quiet, book szajol/train: entries=1}
  - do: passengers tell all Pótlóbusz közlekedik.
  - expect: {zone UK2: queued=1, zone UK1: quiet, zone csugar/platforms: speaking message}
  - wait: 7s
  - expect: {zone UK1: speaking message, zone UK2: made=3}
