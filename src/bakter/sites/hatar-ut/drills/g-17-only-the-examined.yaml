title: Only a person examined for the site works it
site: hatar-ut
place: ferde-utca
rules: [G-17]
accounts:
  on duty: {role: operator, valid_until: "2026-03-04"}
  lapsed: {role: operator, valid_until: "2026-03-03"}
  from Mester utca: {role: operator, sites: [mester-utca]}
  visitor: {role: viewer}
  driver: {role: crew}
steps:
  - {do: route set L ady-endre, by: visitor, refused: G-17}
  - {do: route set L ady-endre, by: lapsed, refused: G-17}
  - {do: route set L ady-endre, by: from Mester utca, refused: G-17}
  - {do: route set L ady-endre, by: driver, refused: G-17}
  - wait: 15s
  - expect: {signal L: stop, point V5: free}

  # An account works on its last day.
  - {do: route set L ady-endre, by: on duty}
  - wait: 15s
  - expect: {signal L: proceed}

  # Faults are the instructor's.
  - {do: field fail signal L, by: on duty, refused: G-17}

  # Whoever works the site may stop a tram.
  - {do: signal stop L, by: visitor, refused: G-17}
  - expect: {signal L: proceed}
  - {do: signal stop L, by: driver}
  - wait: 2s
  - expect: {signal L: stop}
