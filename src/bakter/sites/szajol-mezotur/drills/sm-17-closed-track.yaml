version: 1
title: A closed track or line takes no route, and each closure is counted
site: szajol-mezotur
place: tiszatenyo
rules: [SM-17, G-02]
steps:
  - do: route set A III
  - do: track close III
  - expect: {signal A: stop, track III: closed, counter closure: "1"}
  - do: route set A III
    refused: G-02
  - do: signal call-on A --confirm
    refused: G-02
  - do: line close tiszatenyo-ketpo-right
  - do: route set V2 mezotur-right
    refused: G-02
  - do: service kill interlocking
  - do: service start interlocking
  - expect: {track III: closed, line tiszatenyo-ketpo-right: closed, counter closure: "2"}
  - do: track open III
    refused: G-02
  - do: track open III --confirm
  - do: route set A III
  - expect: {signal A: proceed}
