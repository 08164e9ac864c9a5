title: A silent detector raises its own alarm, and names the trains that passed it
site: kiskoros-kiskunhalas
rules: [HB-02]
steps:
  - do: field train 4522 --at soltvadkert/V1 --length 300
  - expect: {detector HJ: working}
  - do: field fail detector HJ
  - do: route set soltvadkert/V1 1090
  - do: route set pirto/A I
  - do: route set pirto/V1 1220
  - wait: 70s
  - expect: {detector HJ: silent not unchecked=4522, alarm detector-silent: open}
  - wait: 6m
  - expect: {detector HJ: silent unchecked=4522, alarm passed-unchecked 4522: open}
  - do: field repair detector HJ
  - wait: 15s
  - expect: {detector HJ: working, alarm detector-silent: none}
  - expect: {book kiskoros/fault: last=repaired about=HJ, book kiskoros/incident: about=HJ}
