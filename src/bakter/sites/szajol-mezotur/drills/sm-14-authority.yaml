version: 1
title: A driver passes a signal at stop only on authority, over a locked route with SR2 closed
site: szajol-mezotur
place: ketpo
rules: [SM-14]
steps:
  - do: field fail signal A
  - do: field train 2 --at A
  - do: train authorise 2 --confirm
    refused: SM-14
  - do: route set A mezotur-left --call-on
  - wait: 10s
  - do: train authorise 2 --confirm
    refused: SM-14
  - wait: 20s
  - expect: {crossing SR2: closed, train 2: standing}
  - do: train authorise 2
    refused: SM-14
  - do: train authorise 2 --confirm
  - wait: 7m
  - expect: {train 2: running, line ketpo-mezotur-left: even occupied, route A D-in: free, crossing SR2: open}
