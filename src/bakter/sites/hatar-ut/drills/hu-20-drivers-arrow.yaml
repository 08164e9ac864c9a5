title: At Üllői út the arrow waits for a tram that should leave first, until one minute is left
site: hatar-ut
place: ulloi-ut
rules: [HU-20]
accounts: {driver: {role: crew}}
steps:
  - do: setter on
  - do: train add 5001 --from from-ulloi --to ulloi --track III --at 10:01 --leaves 10:12
  - wait: 3m
  - expect: {arrow: left track=III, train 5001: standing}
  - do: train add 5002 --from from-ulloi --to ulloi --track IV --at 10:05 --leaves 10:08
  - expect: {arrow: dark auto}
  - wait: 4m
  - expect: {arrow: right track=IV}
  - wait: 2m
  - expect: {arrow: left track=III}
  # This one comes only just before it is to leave.
  - do: train add 5003 --from from-ulloi --to ulloi --track IV --at 10:10:50 --leaves 10:11:55
  - wait: 1m55s
  - expect: {arrow: dark}
  - wait: 10s
  - expect: {arrow: left track=III, train 5003: not standing}
  - do: arrow ulloi-ut right
    by: driver
  - expect: {arrow: right by-hand}
  - wait: 3m
  - expect: {arrow: dark auto}
