title: A bundle has one keeper, and its fault or loss goes into the books
site: pecs-pecsvarad
rules: [PP-07]
steps:
  - do: custody give bundle-1 lineman
  - do: custody give bundle-1 cleaner
    refused: PP-06
  - do: custody fault bundle-1 The padlock key is bent
  - expect: {book pecs-kulvaros/fault: last=found about=bundle-1}
  - do: custody lost bundle-1
  - expect: {custody bundle-1: lost, book pecs/incident: about=bundle-1}
  - do: custody give bundle-1 cleaner --from lineman
    refused: true
