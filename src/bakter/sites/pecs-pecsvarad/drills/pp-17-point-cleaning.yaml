title: Point cleaning needs a bundle, and ends with all locked normal and the keys out
site: pecs-pecsvarad
rules: [PP-17]
steps:
  - do: permit ask point-cleaning pecsvarad 10:00 11:00
    by: cleaner
  - do: permit grant P1
    refused: PP-17
  - do: custody give bundle-3 cleaner
  - do: permit grant P1
  - do: keys insert pecsvarad
  - do: permit end P1 --confirm
    refused: PP-17
  - do: keys remove pecsvarad
  - do: permit end P1 --confirm
    by: cleaner
  - expect: {book pecsvarad/telephone: entries=3 by=cleaner, book pecs-kulvaros/train: entries=3 by=cleaner}
