title: The telephone log's numbers start again with the month
site: pecs-pecsvarad
start: 2026-03-31 23:59
rules: [PP-15]
steps:
  - do: book write pecsvarad/telephone Line tested
  - do: book write pecsvarad/telephone Bell tested
  - expect: {book pecsvarad/telephone: number=2}
  - wait: 2m
  - do: book write pecsvarad/telephone Line tested again
  - expect: {book pecsvarad/telephone: entries=3 number=1}
