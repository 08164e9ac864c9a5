title: Impossible readings are a fault of the detector, and never a pass
site: kiskoros-kiskunhalas
rules: [HB-02]
steps:
  - do: field train 4522 --at soltvadkert/V1 --length 300
  - do: field fail detector-sensor HJ
  - do: route set soltvadkert/V1 1090
  - do: route set pirto/A I
  - do: route set pirto/V1 1220
  - wait: 280s
  - expect: {detector HJ: implausible unchecked=4522, alarm detector-implausible: open, hotbox H1: none}
  - expect: {alarm passed-unchecked 4522: open, book kiskoros/fault: last=found about=HJ}
