version: 1
title: A work train goes out on a written order, turns on the open line, and is reported back in
site: pecs-pecsvarad
rules: [PP-20]
steps:
  - do: setter on
  - do: shift on pecs
    by: signaller
  - do: train add 900 --from pecs --to pecs --track pecs-felso/II,line-154,pecs-kulvaros/I
  - wait: 10m
  - do: custody give flags-1 900
  - do: custody give bundle-1 900
  - do: message offer 900
    refused: PP-11
  - expect: {train 900: standing, run 900: held due=compose}
  - do: order compose 900 --way even Unload ballast at 154+00, then return
  - do: order hand R1
  - do: shift off pecs --confirm
    by: signaller
  - wait: 27m
  - expect: {train 900: at=line-69, run 900: departed}
  - do: train turn 900
  - wait: 60m
  - expect: {train 900: none, run 900: none, line felso-pecsvarad: clear free, custody bundle-1: in}
