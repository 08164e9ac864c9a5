title: An alarm sounds until a person answers it, and shows until its sheet is closed
site: kiskoros-kiskunhalas
rules: [HB-10]
steps:
  - do: field train 4522 --at soltvadkert/V1 --length 300
  - do: field hotbox 4522 7 104
  - do: route set soltvadkert/V1 1090
  - do: route set pirto/A I
  - do: route set pirto/V1 1220
  - wait: 270s
  - do: service kill hotbox
  - do: service start hotbox
  - expect: {hotbox H1: red sounding, alarm hot-box H1: open}
  - do: alarm acknowledge hotbox:hot-box:H1
  - expect: {hotbox H1: not sounding, alarm hot-box H1: acknowledged}
  - do: hotbox close H1
    refused: true
  - wait: 5m
  - expect: {hotbox H1: sounding, alarm hot-box H1: open}
