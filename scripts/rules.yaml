# What docs/rules.md says of each rule. After an edit, run scripts/generate_rules.py.
G:
  title: Every interlocking
  about: This is ordinary signalling practice. The instructions take it for granted, so all its figures are assumed.
  rules:
    G-01: {says: "The track alone decides what routes there are. Of several paths between two ends, the straightest is offered first."}
    G-02: {says: "Proceed needs a locked, empty and unopposed route, with its flank, overlap and crossings safe. Only remote points get orders."}
    G-03: {says: "Any loss of that safety drops the signal. Except on the block, it must then be asked for anew."}
    G-04: {says: "An occupied, locked or clamped point cannot be thrown."}
    G-05: {says: "Points, derailers and signals beside a route guard its flank. The site may add more."}
    G-06: {says: "Track beyond the end signal is locked too, and freed some time after the arrival.", assumed: "Its length and time."}
    G-07: {says: "Locks fall away behind a train in the order of its run. Any other order keeps them, with an alarm."}
    G-08: {says: "A cancelled route drops its signal, and keeps its locks for a time if a train is near.", assumed: "120 s on a railway, and 30 s on a tramway."}
    G-09: {says: "A blocked route can wait in store until it is free."}
    G-10: {says: "If a point is late, the route is given up whole, with an alarm.", assumed: "10 s."}
    G-11: {says: "Aspects tell this speed and the next. A lamp that is out makes them stricter."}
    G-12: {says: "Numbers follow their trains. An overrun alarms, and stops the moves that it threatens."}
    G-13: {says: "Routes are set from the timetable without deadlock. People overrule that, or switch it off."}
    G-14: {says: "What is not known is taken at its worst. A restart keeps all locks and shows stop."}
    G-15: {says: "A refused act has no effect, and is told which rule and element stand against it."}
    G-16: {says: "Today's trains can be changed by hand, and every service follows the change."}
    G-17: {says: "Acts need a valid examination for the site, and carry their author's name."}
HU:
  title: Határ út
  site: hatar-ut
  rules:
    HU-01: {says: "Ferde utca has nine routes, from S, T, K, N, L and M."}
    HU-02: {says: "The operator throws only V5 and V8. The rest are sprung, trailable or thrown by hand."}
    HU-03: {says: "V5 is turned away from a tram that leaves past L or M.", assumed: "A departure past M is allowed during an entry to I."}
    HU-04: {says: "A departure frees its route at V6 and then at V8. Entries may follow the first.", assumed: "N cannot lead into II before that, behind a tram from M."}
    HU-05: {says: "Only K shows a direction or call-on. Every signal is normally at stop."}
    HU-06: {says: "On automatic, S and T take turns for waiting trams."}
    HU-07: {says: "A route that the operator asks for at S or T beats the automatic one."}
    HU-08: {says: "Indicators repeat the approaches to S and T, the signal N, and the machine of V8."}
    HU-09: {says: "With a tram at the alighting place, throwing V5 takes the operator's look."}
    HU-10: {says: "Trams over 36 m, or with two pantographs up, are kept off track I."}
    HU-11: {says: "Beyond 38 m, a tram is let in only with its way past K set."}
    HU-12: {says: "From the depot, trams beyond 30 m wait for the indicator of N. Kőér utca's lights are on request."}
    HU-13: {says: "Switched off or without power, the signals go dark and the points go over to hand working."}
    HU-14: {says: "A fault takes V5, V8 and the signals out of use. It is reported, and ends with a trial throw."}
    HU-15: {says: "Cleaners need a permit. Moving a remote point by hand under power is a fault."}
    HU-16: {says: "An arrow shows passengers the first tram to leave.", assumed: "The timetable may work it."}
    HU-17: {says: "Service goes on from II while I holds a stabled tram."}
    HU-18: {says: "At Üllői út drivers choose III or IV with V9, and there are no signals."}
    HU-19: {says: "IV holds three trams in 90 m, and is out of service once two are stabled."}
    HU-20: {says: "At Üllői út drivers keep their own departure time, and work the arrow."}
    HU-21: {says: "The depot line is used one way at a time. Unbooked moves on it need the operator's leave."}
    HU-22: {says: "A tram changes terminus by permit, reversing over V2."}
    HU-23: {says: "Incidents are written in a book."}
MU:
  title: Mester utca
  site: mester-utca
  about: The instruction's opening, and its part on leaving past D, were not at hand.
  rules:
    MU-01: {says: "There are six routes, from A, B, C, D and H1.", assumed: "C may clear during an entry from A to I."}
    MU-02: {says: "V3 and V5 are set from either side, as they cannot be trailed."}
    MU-03: {says: "A, B and C wait for road traffic to be stopped at Angyal utca."}
    MU-04: {says: "A driver asks to enter with the button at H1, and the operator answers."}
    MU-05: {says: "V5 stays locked until it is back at straight. Trams for the körút reverse behind it."}
    MU-06: {says: "The alighting place takes a single tram."}
    MU-07: {says: "Two minutes with no end position at V3 are a fault of the equipment."}
    MU-08: {says: "Without working equipment V3 is thrown by hand. In a fault, each entry needs the operator's word."}
    MU-09: {says: "Without it, leaving past D takes a flagman, who sets V5 and gives leave."}
    MU-10: {says: "The post is staffed from 4:40, or 5:00 on days off, until 22:00. Otherwise drivers manage alone."}
    MU-11: {says: "Arrows mark the track of the next departure."}
    MU-12: {says: "Trams go to the körút empty. Any stabling is reported, and belongs on II."}
SM:
  title: Szajol–Mezőtúr
  site: szajol-mezotur
  about: The drawings were not at hand, so the stations' layouts are assumed, to fit the annexes' lists of points and lengths.
  rules:
    SM-01: {says: "Tiszatenyő has 50 usual train routes, over tracks I to V, and Kétpó has 8.", assumed: "A train calls only where it fits."}
    SM-02: {says: "Points 14 and 16 normally lie diverging, and the derailer KS2 moves with 16."}
    SM-03: {says: "Both tracks have automatic block in either direction.", assumed: "A line is turned only while it is empty, with no route onto it."}
    SM-04: {says: "The Martfű line takes one train. Neighbours exchange an offer, an acceptance and a report for each."}
    SM-05: {says: "There are three crossings in stations and six on the line.", assumed: "Routes close the former, and trains the latter. A following train keeps either closed."}
    SM-06: {says: "A crossing's failure is booked, and told to neighbours, drivers and flagmen."}
    SM-07: {says: "Control of Tiszatenyő is either remote or local. Local needs an attendant and consent."}
    SM-08: {says: "A long repair brings out an attendant, who must inspect the station in two hours."}
    SM-09: {says: "Drivers give their train and telephone numbers before they enter."}
    SM-10: {says: "A point under maintenance is locked for its worker, who answers each warning of a train."}
    SM-11: {says: "Of two trains entering a station, the second waits until the first stands."}
    SM-12: {says: "In fog, entering an occupied track needs an attendant."}
    SM-13: {says: "A call-on goes out after 90 s if its section shows occupied.", assumed: "It is a special act, with a confirmation and a counter."}
    SM-14: {says: "To pass a signal that does not show proceed, a driver needs the controller's word, on record."}
    SM-15: {says: "Releasing a route by force may endanger nothing.", assumed: "It waits as a cancellation does, and occupied points stay locked."}
    SM-16: {says: "A false occupation of a point is overridden only on the controller's confirmation."}
    SM-17: {says: "A single act stops any signal, or a whole line's block."}
    SM-18: {says: "An undetected point is passed only inspected and clamped, with its key accounted for."}
    SM-19: {says: "After trailing, a point is used only under a clamp until it is mended."}
    SM-20: {says: "An occupation left behind bars the section until the train is known to be whole."}
    SM-21: {says: "A block failure means one train between stations, at 40 km/h, each reported in."}
    SM-22: {says: "Its written order lists all that the driver must then ignore or observe."}
    SM-23: {says: "Dictation is done to a standing train, and is valid once repeated correctly."}
    SM-24: {says: "A new path is mailed to the driver with its timetable and restrictions, and confirmed."}
    SM-25: {says: "Shunting is done under a timed permit, and past the limit only with nothing approaching.", assumed: "Each move is a shunting route."}
    SM-26: {says: "The four scotches and the office key are tracked. Nothing is left behind unsecured."}
    SM-27: {says: "Vehicles under 6 t are followed by their drivers' reports, and not by detection."}
    SM-28: {says: "Works are permitted and logged, and their speed limits are given to drivers.", assumed: "Only work trains enter a possession."}
    SM-29: {says: "A starting train needs its orders and a ready report. Crews ask before leaving a train."}
    SM-30: {says: "Szajol books every fault from finding to repair, as does Tiszatenyő while staffed."}
    SM-31: {says: "Trains, incidents and standing orders each have a book. Shifts pass on what is open in writing."}
    SM-32: {says: "Tiszatenyő announces a train 5 or 6 minutes ahead, by platform, and a late one again."}
    SM-33: {says: "Halts announce a train at a set time after it leaves the stop before."}
    SM-34: {says: "Notices go before adverts. Without loudspeakers, trains keep to their posted tracks.", assumed: "An exception needs a reason on record."}
    SM-35: {says: "Each type of exceptional load has its bars and conditions, track by track."}
    SM-36: {says: "Electric trains stay under live wires, and switching the wires is logged."}
    SM-37: {says: "An engine with a written order fetches a failed train, which is protected meanwhile."}
    SM-38: {says: "Setting a route by hand takes 40 to 80 minutes, or more in fog, and forecasts allow for it."}
PP:
  title: Pécs–Pécsvárad
  site: pecs-pecsvarad
  about: The line has no train detection. Bakter [treats it as detected](lines.md#a-line-with-keys-and-crews).
  rules:
    PP-01: {says: "Each of the two sections holds one train, until that is reported in."}
    PP-02: {says: "Speed, length and axle load are limited, more tightly beyond Pécs felső."}
    PP-03: {says: "Pécs felső interlocks its two crossings with its signals, and its derailers with its points."}
    PP-04: {says: "Pécsvárad's points are under key locks. Its master keys are free only with all of them normal."}
    PP-05: {says: "Trains enter Pécsvárad past a fixed stop signal, after the crew has checked the way."}
    PP-06: {says: "A train for Pécsvárad carries one of three bundles of keys, which is signed for."}
    PP-07: {says: "Other users sign for keys as well. Faulty and lost keys are booked."}
    PP-08: {says: "The outward run needs no acceptance. The crew reports in, and asks before coming back."}
    PP-09: {says: "An unrecorded call needs a witness."}
    PP-10: {says: "A train may come back only from track II, with Pécsvárad secured and its keys collected."}
    PP-11: {says: "Each way of each run has a written order, composed from the site file."}
    PP-12: {says: "An order given on the way is dictated, repeated and logged."}
    PP-13: {says: "The crew stops and flags the train over five crossings."}
    PP-14: {says: "It works the barrier at 126+19 itself, or flags there too if that is broken."}
    PP-15: {says: "Telephone entries are numbered afresh each month, with none missing."}
    PP-16: {says: "Both stations log the driver's mobile number."}
    PP-17: {says: "Cleaning points takes a timed permit and keys, and ends with all locked again."}
    PP-18: {says: "Shunting is ordered in writing as a rule. Wagons stay only on track I, under scotches."}
    PP-19: {says: "Both ends record a loss of contact, and faults told by telephone are booked."}
    PP-20: {says: "Work trains need an order and no timetable, and can reverse between stations."}
HB:
  title: The hot-box detector
  site: kiskoros-kiskunhalas
  about: The line is assumed to be single, with automatic block and a loop at each station between its ends.
  rules:
    HB-01: {says: "Bearings and brakes are graded lemon, orange or red by their [temperatures](readings.md#limits).", assumed: "A reading equal to a limit alarms, and a train takes its worst grade."}
    HB-02: {says: "A reading that is absent or absurd is the detector's fault, and clears no train.", assumed: "Correcting for the weather is optional, and can only make a grade worse."}
    HB-03: {says: "Below red, the next station holds the train, and its staff and crew are told."}
    HB-04: {says: "If it is past holding there, the following station's entry signal stops it."}
    HB-05: {says: "On red the block stops it at once, or failing that the next station's signals."}
    HB-06: {says: "If that stops a second train too, the block stays at stop until both crews know."}
    HB-07: {says: "It leaves only inspected and declared fit, and its conditions are passed ahead."}
    HB-08: {says: "The news goes up through the controllers to the path's owner, each step on record."}
    HB-09: {says: "A sheet holds all about each alarm, and the station concerned logs it."}
    HB-10: {says: "Nobody can mute or hide the alarm."}
    HB-11: {says: "For a possession the detector is taken out and put back within set hours, and both are booked."}
