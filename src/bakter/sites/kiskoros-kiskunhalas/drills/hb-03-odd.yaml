title: A lemon alarm holds an odd train at Soltvadkert, whose attendant is told
site: kiskoros-kiskunhalas
rules: [HB-03]
steps:
  - do: field train 4523 --at pirto/K1 --length 300
  - do: attendant soltvadkert on
    by: attendant
  - do: field hotbox 4523 2 79
  - do: field hotbox 4523 2 29 --right
  - do: route set pirto/K1 1169
  - do: route set soltvadkert/B I
  - do: route set soltvadkert/K1 1037
  - wait: 10m
  - expect: {hotbox H1: lemon stopped train=4523 due=staff due=driver, train 4523: standing at=soltvadkert/I}
  - do: hotbox told 4523 staff
  - expect: {hotbox H1: not due=staff, book soltvadkert/train: about=4523 by=operator}
