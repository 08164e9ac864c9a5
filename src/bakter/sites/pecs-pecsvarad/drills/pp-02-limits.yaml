title: A train that is too heavy for a section is not offered
site: pecs-pecsvarad
rules: [PP-02]
steps:
  - do: field train 86420 --at pecs-felso/II-V --length 100
  - do: message sign-in 86420 06-00-123-4567
  - do: custody give flags-1 86420
  - do: custody give bundle-1 86420
  - do: order compose 86420 --way even
  - do: order hand R1
  - do: message offer 86420 pecsvarad --axle-load 19
    refused: PP-02
  - do: message offer 86420 pecsvarad --axle-load 18.5
