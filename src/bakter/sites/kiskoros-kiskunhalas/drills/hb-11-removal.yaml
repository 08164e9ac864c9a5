title: The detector comes out at most 12 hours before a possession, and is due back 12 hours after it
site: kiskoros-kiskunhalas
rules: [HB-11]
steps:
  - do: detector remove HJ
    refused: HB-11
  - do: possession book line-1129 22:30 23:30
  - do: detector remove HJ
    refused: HB-11
  - wait: 31m
  - do: detector remove HJ
  - expect: {detector HJ: removed, book kiskoros/fault: last=found about=HJ, book kiskoros/train: about=HJ}
  - wait: 12h
  - expect: {track line-1129: closed}
  - wait: 1h
  - expect: {track line-1129: closed, alarm possession-overrun: open}
  - do: possession end line-1129 --confirm
  - wait: 11h59m
  - expect: {track line-1129: not closed, alarm refit-overdue: none}
  - wait: 2m
  - expect: {alarm refit-overdue: open}
  # With the next one under 25 hours after the last, it may stay out.
  - do: possession book line-1129 2026-03-06T00:25 01:00
  - expect: {alarm refit-overdue: none}
  - do: possession end line-1129
  - do: possession book line-1129 2026-03-06T00:35 01:00
  - expect: {alarm refit-overdue: open}
  - do: detector refit HJ
  - expect: {detector HJ: working, alarm refit-overdue: none, book kiskoros/fault: last=repaired}
